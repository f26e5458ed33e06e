# REAL data: the tables of Plagányi et al. (2022). Quarterly CPUE is unpublished, so their fit cannot
# be repeated. This study replays their estimates, and shows a refit to annual catch beside that.
title: Redleg banana prawns in Joseph Bonaparte Gulf, from the published tables
simulated: false

calendar:
  first_year: 1980
  periods_per_year: 4

inputs:
  annual_catch:
    path: resources/jbg_published/catch.csv
    originator: Plagányi et al. (2022), assessment, Table 2
    access: public
    columns: { catch_t: jbg_t }
  boat_days:
    path: resources/jbg_published/boat_days.csv
    originator: Plagányi et al. (2022), assessment, Table A3.1
    access: public
    columns: { period: quarter }
  fishing_power:
    path: resources/jbg_published/fishing_power.csv
    originator: Plagányi et al. (2022), assessment, Table 5.1
    access: public
  recruitment_priors:
    path: resources/jbg_published/recruitment_residuals.csv
    originator: Plagányi et al. (2022), assessment, Table A1.1
    access: public
    columns: { deviation: residual, lower: lower_90, upper: upper_90 }
  published:
    path: resources/jbg_published/published.csv
    originator: Plagányi et al. (2022), assessment, section 5 and Tables 4 and 5; revision, Table 7
    access: public
  operating_deviations:
    path: resources/jbg_published/operating_deviations.csv
    originator: Blamey et al. (2020), Table A2.2
    access: public
  climate_phases: # not weather records: OM2 less OM1 gives the phase, and OM4 less OM6 the rain
    path: resources/jbg_published/climate_phases.csv
    originator: Inferred from Blamey et al. (2020), Table A2.2
    access: public

ingest:
  withheld_boat_days: 2 # assumed; a withheld quarter has 1-4

sufficiency:
  min_days_year: 70
  min_days_period: 20

power:
  base_year: 1981

power_review: {} # of a given series, only the study of filling alternate years

cpue:
  catch_sharing: # assumed
    - { from_year: 1980, weights: [0.03, 0.20, 0.45, 0.32] }
    - { from_year: 1989, weights: [0, 0.45, 0.40, 0.15] }
    - { from_year: 2007, weights: [1, 1, 1, 0.6], by_effort: true }

biology: # Plagányi et al. (2022), Table 3 and Appendix 2
  natural_mortality_per_week: 0.05
  steepness: 0.36 # inferred from the published results; their 0.6 is not of annual recruitment
  spawning: [0.5, 0.0833, 0.0833, 1] # the published 0.3, 0.05, 0.05 and 0.6, over their peak
  recruitment_lag_periods: 2
  growth: # females
    l_infinity_mm: 49.64
    kappa_per_day: 0.0053
    t0_days: -0.34
    mass_coefficient: 0.000889
    mass_exponent: 2.914
    age_days: [137, 228, 319, 410] # born in October, at the middle of each quarter

assessment:
  fit_to: annual_catch
  catchability: 2.4e-4 # published; left free, the scale of the stock is not determined
  observation_sigma: 0.29 # published
  recruitment:
    sigma: 0.8
    periods: [2, 3]
    prior_years: { first: 1981, last: 2006 }
  availability: # published, Table 4
    - { from_year: 1980, values: [1, 0.64, 0.80, 0.66] }
    - { from_year: 1989, values: [0, 0.78, 1, 0.58] }
    - { from_year: 2007, values: [0, 0, 1, 0.58] }
    - { from_year: 2011, values: [0, 0.97, 1, 0.58] }
    - { from_year: 2021, values: [0, 0, 1, 0.5] }

advice:
  reference_years: { first: 1999, last: 2010 }
  open_periods: [3, 4]
  open_season: the second season
  target_from: reference_years # or projection, which is shown beside it
  recruitment: curve # as the published catch prediction has it; fitted_mean is more like the past

replay: # with the q, availabilities and deviations above
  leads: true # false puts the refit first
  mean_biomass: { years: { first: 1999, last: 2010 }, spawning_biomass_t: 3510 } # the published BMEY

diagnostics: {} # of the refit

low_data: {}

mse: # the six operating models of Blamey et al. (2020), Tables 1, A2.1 and A2.2, with no fit
  seasons: [[4, 6], [7, 12]]
  operating:
    last_year: 2018
    reference_from: 2000
    recruitment_from_month: 7 # inferred: catches follow from effort best so
    month_weights: [1, 1, 1, 1, 1, 0.5, 0, 1, 1, 1, 1, 0] # assumed, from the seasons' dates
    models: # their steepness is as printed: with the assessment's 0.36, they miss the catches
      OM1:
        given: { b_mey_t: 2716 }
        steepness: 0.6
        availability:
          - { from_year: 1980, values: [1, 1, 0.9, 0.69] }
          - { from_year: 1988, values: [0, 1, 0.63, 0.3] }
          - { from_year: 2007, values: [0, 0, 0.63, 0.3] }
          - { from_year: 2011, values: [0, 1, 0.9, 0.42] }
      OM2:
        given: { b_mey_t: 2701 }
        steepness: 0.6
        climate: soi_on_recruitment
        climate_effect: 0.79
        availability:
          - { from_year: 1980, values: [1, 1, 0.87, 0.69] }
          - { from_year: 1988, values: [0, 1, 0.62, 0.3] }
          - { from_year: 2007, values: [0, 0, 0.62, 0.3] }
          - { from_year: 2011, values: [0, 1, 0.9, 0.43] }
      OM3:
        given: { b_mey_t: 2551 }
        steepness: 0.6
        climate: soi_on_catchability
        climate_effect: -0.4463 # the log of 0.64
        availability:
          - { from_year: 1980, values: [1, 1, 0.97, 1] }
          - { from_year: 1988, values: [0, 1, 0.6, 0.37] }
          - { from_year: 2007, values: [0, 0, 0.6, 0.37] }
          - { from_year: 2011, values: [0, 1, 0.9, 0.53] }
      OM4:
        given: { b_mey_t: 2429 }
        steepness: 0.6
        climate: soi_and_rain_on_recruitment
        climate_effect: 0.92
        recruitment_sigma: 0.6
        availability:
          - { from_year: 1980, values: [1, 1, 1, 0.76] }
          - { from_year: 1988, values: [0, 1, 0.7, 0.3] }
          - { from_year: 2007, values: [0, 0, 0.7, 0.3] }
          - { from_year: 2011, values: [0, 1, 0.9, 0.36] }
      OM5:
        given: { b_mey_t: 2506 }
        steepness: 0.4
        availability:
          - { from_year: 1980, values: [1, 1, 0.91, 0.74] }
          - { from_year: 1988, values: [0, 1, 0.68, 0.32] }
          - { from_year: 2007, values: [0, 0, 0.68, 0.32] }
          - { from_year: 2011, values: [0, 1, 0.9, 0.39] }
      OM6:
        given: { b_mey_t: 2429 }
        steepness: 0.6
        recruitment_sigma: 0.6
        availability:
          - { from_year: 1980, values: [1, 1, 1, 0.76] }
          - { from_year: 1988, values: [0, 1, 0.7, 0.3] }
          - { from_year: 2007, values: [0, 0, 0.7, 0.3] }
          - { from_year: 2011, values: [0, 1, 0.9, 0.36] }
  rules:
    HCR2_effort_moved: { extends: HCR2, moves_effort: 1 }
  published_findings: >-
    The models have the published deviations, availabilities, climate effects, steepness and BMEY.
    The months of the catch and effort are assumed. The El Niño and La Niña years, their rain, and
    the months on which a deviation acts are inferred. The report does not say how it drew future
    recruitment, or how much effort HCR2 moves, and both change the risk. Nor are its unfished
    biomasses reproduced, or the recruitment penalties of OM2 and OM4.

comparison:
  assessment_year: 2021
  tolerance: 0.1
  tuned_to: [b_mey, b_msy, b_lim, spawning_biomass_t, b_over_bmsy, b_over_bmey, f_multiplier,
             tae, predicted_catch]
  caveat: >-
    The published assessment was fitted to quarterly CPUE, which is confidential, so it is replayed
    and not repeated. K is set to give the published BMEY. Steepness, the scale of spawning and
    the ages are inferred from the published course of the status. The sharing of catch among
    quarters is assumed, and the reference years' fishing rate was taken as the target partly
    because it gives the published TAE. The projection's recruitment was chosen likewise. The
    revision's figures come from a fit that ended in 2020, and its biomass over the first year's
    is largely the same series as the status. The fit beside the replay is to annual catch from
    2007, which says much less than quarterly CPUE does.

report:
  cpue_average_from: 2007

# The annual assessment of Plagányi et al. (2022), from logbooks. The example's inputs are
# SIMULATED: when you replace them with your own, set simulated to false and name each originator.
title: Redleg banana prawns in Joseph Bonaparte Gulf
simulated: true
region: JBG
species: { group: banana, target: redleg, other: white }

calendar:
  first_year: 1980
  periods_per_year: 4
  # assessment_year: 2020   # by default, the last year of the logbook

inputs:
  logbook:
    path: resources/jbg_redleg/logbook.csv
    originator: Simulated
    # columns: { vessel: Boat, banana_kg: Banana prawns }   # if your headers differ
  vessels:
    path: resources/jbg_redleg/vessels.csv
    originator: Simulated
    covariates: { swept_area: number, plotter: number, quad_rig: number }
  species_samples:
    path: resources/jbg_redleg/species_samples.csv
    originator: Simulated
  grid:
    path: resources/jbg_redleg/grid.csv
    originator: Simulated
    covariates:
      depth: number
      mud: number
      distance_along_coast: number
      distance_from_coast: number
  soi: { path: resources/jbg_redleg/soi.csv, originator: Simulated }
  rainfall: { path: resources/jbg_redleg/rainfall.csv, originator: Simulated }
  prices: { path: resources/jbg_redleg/prices.csv, originator: Simulated }
  size_grades: { path: resources/jbg_redleg/size_grades.csv, originator: Simulated }

sufficiency:
  min_days_year: 70
  min_days_period: 20

split:
  model: stationary_1 # Jarrett et al. (2023), factsheet 6
  seasons: [["04-01", "06-15"], ["08-01", "11-30"]]

split_review: {}

power:
  base_year: 1981
  terms:
    - { formula: C(year_period), role: abundance, part: harvest }
    - { formula: C(year), role: abundance, part: search }
    - { formula: depth, role: abundance }
    - { formula: tide, role: abundance }
    - { formula: log(swept_area), role: efficiency, part: harvest }
    - { formula: log(hours), role: efficiency, part: harvest }
    - { formula: plotter, role: efficiency }
    - { formula: quad_rig, role: efficiency, part: harvest }

power_review:
  series: # each is `power` with these changes
    both_species: { catch: catch_kg }
    as_target: { strategy: target }

indices:
  terms:
    - { formula: C(year), role: abundance }
    - { formula: C(period), role: abundance }
    - { formula: "s(depth, k=6)", role: abundance }
    - { formula: "s(lunar_phase, k=8)", role: abundance }
    - { formula: log(swept_area), role: efficiency, part: harvest }
    - { formula: log(hours), role: efficiency, part: harvest }
    - { formula: plotter, role: efficiency }
    - { formula: quad_rig, role: efficiency, part: harvest }

cpue: {}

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
  estimation:
    method: random_effects # σR is estimated; penalised is the published method
  recruitment:
    sigma: 0.8 # the published method's, and where the estimate starts
    periods: [2, 3]
  availability: # a number is fixed, and a name is estimated
    - { from_year: 1980, values: [1, a, b, c] }
    - { from_year: 1989, values: [0, d, 1, e] }
    - { from_year: 2007, values: [0, 0, 1, e] }
    - { from_year: 2011, values: [0, f, 1, e] }
    - { from_year: 2021, values: [0, 0, 1, 0.5] }

advice:
  reference_years: { first: 1999, last: 2010 }
  open_periods: [3, 4]
  open_season: the second season
  target_from: reference_years # or projection, which is shown beside it
  recruitment: fitted_mean # that of the projection
  # history:   # what earlier assessments found; without it, the current fit is used
  #   - { year: 2020, below_limit: false }

diagnostics: {}

sensitivities: # each case changes some of the settings above
  steepness_estimated: { assessment.estimate: [steepness] }
  published_method: { assessment.estimation.method: penalised }
  lower_sigma_r: { assessment.estimation.method: penalised, assessment.recruitment.sigma: 0.6 }
  hyperstable: { assessment.hyperstability: 0.8 }
  hyperstability_estimated: { assessment.estimate: [hyperstability] }
  quarters_of_10_days: { sufficiency.min_days_period: 10 }
  quarters_of_50_days: { sufficiency.min_days_period: 50 }
  low_years_down_weighted: { sufficiency.min_days_year: 100, assessment.full_weight_days: 363 }
  domed_recruitment: { biology.recruitment_shape: 1.5 }
  nominal_cpue: { power.applied: false }
  split_with_trend: { split.model: non_stationary_2 }
  lognormal_power: { power.family: lognormal }

uncertainty: {} # to add MCMC, in two minutes: { mcmc: { draws: 2000, target_accept: 0.995 } }

low_data: {}

indicators:
  environment: { median_years: { first: 1983, last: 2015 } }
  trigger: { kg_per_day: 500, seasons: [[4, 6], [8, 12]] }
  # season_rule: {}   # the retired rule of 390 kg a day

mse: # Blamey et al. (2020): six operating models, HCR1-HCR5 and the sensitivities S1-S9
  seasons: [[4, 6], [7, 12]]
  operating: { reference_from: 2000 }
  rules: # your own, beside the standard ones
    HCR2_effort_moved: { extends: HCR2, moves_effort: 1 }
  published_findings: >- # about the simulated example: rewrite or remove it for your own data
    These models are fitted to simulated data, and have the assessment's steepness, which is lower
    than that of the published models. So they are no test of the published findings. The example
    jbg_published runs the published models themselves.

confidentiality:
  min_boat_days: 5

report:
  cpue_months: [8, 9, 10]
  cpue_average_period: 3
  cpue_average_from: 2000

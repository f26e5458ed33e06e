# The assessment of Turnbull (2019). The inputs are SIMULATED, and prawnstock init writes them.
title: Brown tiger prawns in Torres Strait
simulated: true
region: TS
species: { group: tiger }

calendar:
  first_year: 1980
  periods_per_year: 12

inputs:
  logbook:
    path: resources/torres_tiger/logbook.csv
    originator: Simulated
    covariates: { endeavour_kg: kg }
  vessels: # from gear surveys, which miss some vessels
    path: resources/torres_tiger/vessels.csv
    originator: Simulated
    covariates:
      { horsepower: number, headline: number, hull_units: number, npf_licence: number, nozzle: number,
        gps: number, plotter: number, brd: number, net_type: category, boards: category }
  grid:
    path: resources/torres_tiger/grid.csv
    originator: Simulated
    covariates: { zone: category }
  coverage: # the share of the fishing that was logged, before logbooks were compulsory
    path: resources/torres_tiger/coverage.csv
    originator: Simulated
  positions: # vessel monitoring, from 2009
    path: resources/torres_tiger/positions.csv
    originator: Simulated
  published: # REAL: Tables 1-4, with β for millions of prawns, and the status in the text
    path: resources/torres_tiger/published.csv
    originator: Turnbull (2019)
    access: public

reconcile: {}

sufficiency: # assumed
  min_days_year: 100
  min_days_period: 10

power:
  base_year: 1989
  family: lognormal
  terms:
    - { formula: C(year_period), role: abundance }
    - { formula: zone, role: abundance }
    - { formula: luminance + luminance_ahead, role: abundance, name: moon }
    - { formula: I(hours < 10), role: effort, name: part night }
    - { formula: log(horsepower), role: efficiency }
    - { formula: log(headline), role: efficiency }
    - { formula: log(hull_units), role: efficiency }
    - { formula: npf_licence, role: efficiency }
    - { formula: nozzle, role: efficiency }
    - { formula: gps, role: efficiency }
    - { formula: plotter, role: efficiency }
    - { formula: brd, role: efficiency }
    - { formula: net_type, role: efficiency }
    - { formula: boards, role: efficiency }

cpue: {}

delay_difference:
  biology: # ASSUMED: that of the same species in Moreton Bay (Kienzle et al. 2014)
    rho: 0.96328
    recruit_g: 16.05 # both masses are TUNED to the published B0: Moreton Bay's times 0.823
    week_before_g: 14.615
    natural_mortality_per_week: 0.045
  biomass_at: start # this and spawners_at are INFERRED from the published tables
  yields:
    spawners_at: mean
    cpue_years: [2003] # that of the 2004 assessment, to set beside the advice

triggers: # the harvest strategy of 2011
  max_tae: 9200
  tae_years: 3
  # standing_tae: { boat_days: 4000, first_year: 2019 } # once the managers have set one
  boat_days: 4000
  days_from_positions: true
  catch_t: 680
  other_catch_t: { endeavour_kg: 620 }
  combined: jointly # the report suggests separately
  cpue_mean_years: 5 # as the report prefers
  actions:
    - Identify the research that is needed, with a new assessment and a bio-economic model.
    - Recall the harvest strategy working group.
    - Estimate BMEY.
    - Review the targets and triggers, towards a TAE that is based on BMEY.

diagnostics: {}

comparison:
  assessment_year: 2018
  tuned_to: [b_0.beverton_holt, b_over_b0.beverton_holt, b_over_b0.ricker]
  caveat: >-
    Our fit is to a simulated logbook that follows the published annual CPUE, with assumed effort, so
    its agreement does not confirm the published assessment. The report gives no biology. The prawns'
    mass is set so that its 2019 Beverton-Holt curve gives its B0, and the simulated catchability so
    that the stock is of about its size. The measures of spawners and of biomass are the pair, of
    nine, that agreed best with its other figures. The 2004 assessment had data only to 2003.

report:
  cpue_months: [3, 4, 5]

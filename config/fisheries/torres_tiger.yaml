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
    covariates: { horsepower: number, nozzle: number, gps: number, plotter: number, brd: number, quad_rig: number }
  grid:
    path: resources/torres_tiger/grid.csv
    originator: Simulated
    covariates: { zone: category }
  coverage: # the share of the fishing that was logged, before logbooks were compulsory
    path: resources/torres_tiger/coverage.csv
    originator: Simulated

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
    - { formula: nozzle, role: efficiency }
    - { formula: gps, role: efficiency }
    - { formula: plotter, role: efficiency }
    - { formula: brd, role: efficiency }
    - { formula: quad_rig, role: efficiency }

cpue: {}

delay_difference:
  biology: # ASSUMED: that of the same species in Moreton Bay (Kienzle et al. 2014)
    rho: 0.96328
    recruit_g: 19.5
    week_before_g: 17.756
    natural_mortality_per_week: 0.045
  yields:
    cpue_years: [2003]

triggers: # the harvest strategy of 2011
  max_tae: 9200
  boat_days: 4000
  catch_t: 680
  other_catch_t: { endeavour_kg: 620 }
  combined: jointly # the report suggests separately
  cpue_year: 2003 # the report suggests the last five years' mean, which is the default
  cpue_mean_years: 1
  actions:
    - Identify the research that is needed, with a new assessment and a bio-economic model.
    - Recall the harvest strategy working group.
    - Estimate BMEY.
    - Review the targets and triggers, towards a TAE that is based on BMEY.

diagnostics: {}

report:
  cpue_months: [3, 4, 5]

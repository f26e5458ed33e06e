# The assessment of Jarrett et al. (2023), factsheet 2. The inputs are SIMULATED, but for the survey
# indices, the accounts and the published figures, and prawnstock init writes them.
title: Tiger and endeavour prawns in the Northern Prawn Fishery
simulated: true
region: NPF
species:
  group: tiger
  target: grooved
  other: brown
  bycatch: { endeavour: [blue_endeavour, red_endeavour] }

calendar:
  first_year: 1970
  periods_per_year: 4 # for the data rules and fishing power; the model is weekly

inputs:
  logbook:
    path: resources/npf_tiger/logbook.csv
    originator: Simulated
    covariates: { endeavour_kg: kg }
  vessels:
    path: resources/npf_tiger/vessels.csv
    originator: Simulated
    covariates: { swept_area: number, try_net: number, nozzle: number, plotter: number, sonar: number, quad_rig: number }
  grid:
    path: resources/npf_tiger/grid.csv
    originator: Simulated
    covariates: { area: category, depth: number, mud: number, distance_from_coast: number, distance_along_coast: number }
  species_samples: { path: resources/npf_tiger/species_samples.csv, originator: Simulated }
  bycatch_samples: { path: resources/npf_tiger/bycatch_samples.csv, originator: Simulated }
  lengths: { path: resources/npf_tiger/lengths.csv, originator: Simulated }
  tags: { path: resources/npf_tiger/tags.csv, originator: Simulated }
  regional_lengths: { path: resources/npf_tiger/regional_lengths.csv, originator: Simulated }
  length_frequencies: { path: resources/npf_tiger/length_frequencies.csv, originator: Simulated }
  surveys: { path: resources/npf_tiger/surveys.csv, originator: Jarrett et al. (2023), access: public }
  survey_trawls: { path: resources/npf_tiger/survey_trawls.csv, originator: Simulated }
  survey_strata: { path: resources/npf_tiger/survey_strata.csv, originator: Simulated }
  environment: { path: resources/npf_tiger/environment.csv, originator: Simulated }
  accounts: { path: resources/npf_tiger/accounts.csv, originator: Jarrett et al. (2023), access: public }
  banana_logbook: { path: resources/npf_tiger/banana_logbook.csv, originator: Simulated }
  banana_prices: { path: resources/npf_tiger/banana_prices.csv, originator: Simulated }
  published: { path: resources/npf_tiger/published.csv, originator: Jarrett et al. (2023), access: public }
  true_figures: { path: resources/npf_tiger/true_figures.csv, originator: Simulated }

sufficiency: # assumed
  min_days_year: 500
  min_days_period: 20

split:
  model: stationary_1
  bycatch:
    endeavour: { model: stationary_2 } # factsheet 6 finds no trend in their mix

power:
  base_year: 1993 # assumed to be the year that the catchabilities belong to
  family: lognormal
  catch: catch_kg
  terms:
    - { formula: C(year_period), role: abundance }
    - { formula: depth, role: abundance }
    - { formula: log(swept_area), role: efficiency }
    - { formula: try_net, role: efficiency }
    - { formula: nozzle, role: efficiency }
    - { formula: plotter, role: efficiency }
    - { formula: sonar, role: efficiency }
    - { formula: quad_rig, role: efficiency }

cpue: {}

survey_indices: # factsheet 4
  species: [grooved, brown, blue_endeavour, red_endeavour]

size_structured: # M and catchability are published. The rest is ASSUMED: the report only draws it
  surveys_from: input # the published indices; a sensitivity fits those of the simulated trawls
  stock_recruit: two_step
  species:
    grooved:
      natural_mortality_per_week: 0.045
      catchability: { grooved: 8.8e-5, brown: 1.0648e-5 }
      availability: [0.8, 0.8, 0.8, 0.8, 0.7, 0.5, 0.6, 1, 1, 1, 1, 0.9]
      spawning: [3, 3, 2, 1, 1, 1, 2, 4, 5, 5, 4, 3]
      maturity_mm: [34, 40]
      female_mass: [0.0023, 2.7]
      male_mass: [0.0021, 2.75]
    brown:
      natural_mortality_per_week: 0.045
      catchability: { grooved: 0.792e-5, brown: 8.8e-5 }
      spawning: [2, 2, 2, 2, 2, 2, 3, 4, 4, 3, 2, 2]
      maturity_mm: [31, 37]
      female_mass: [0.0033, 2.62]
      male_mass: [0.0024, 2.72]

biomass_dynamics:
  species: [blue_endeavour, red_endeavour]
  area: area
  priors: # assumed, but for the errors, which are the published defaults
    log_k: { mean: 7, sd: 2 }
    inverse_k: true
    log_r: { mean: -0.7, sd: 0.7, between_areas: { shape: 0.5, rate: 0.005 } } # an sd of 0.05 to 1.6
    log_q: { mean: -10, sd: 3 }
  mcmc: { draws: 2000, target_accept: 0.95 }

bio_economics: # Tables 2 and 3, for 2022, in Australian dollars
  prices:
    # The published price of each size times 1.13, so that the catch fetches the published $20.30
    grooved: &tiger { 0: 18.11, 40: 23.63, 45: 25.99, 50: 30.71, 55: 36.23 }
    brown: *tiger
    blue_endeavour: 11.10 # as published, red endeavour prawns are left out
  price_index: [100, 104.1, 106.8, 107.2, 107.8, 108.1, 108.2]
  fuel_index: [100, 103.4, 104.8, 104.9, 105.2, 105.3, 105.4]
  costs:
    labour_share: 0.24
    per_kg: 1.695
    repairs_per_day: 504
    fuel_per_day: 2330
    per_vessel: 310130
    capital_per_vessel: 493657
    depreciation: 0.02
  vessels: 52
  closed_weeks: [[1, 13], [25, 30], [47, 52]]
  limits: { min_by_strategy: 2777 }
  stop_below_limit: # ASSUMED. For a bycatch, it stops the strategy whose days catch the most of it
    for_bycatch: { blue_endeavour: [brown], red_endeavour: [grooved] }

thresholds: # factsheets 11 and 12
  scenarios:
    no_minimum: {}
    each_1000: { min_by_strategy: 1000 }
    total_3000: { min_total: 3000 }
    total_5554: { min_total: 5554 }
    total_8000_weekly_400: { min_total: 8000, max_weekly: 400 } # more than 52 vessels can fish
    break_even: { break_even: {} }
    break_even_good_bananas: { break_even: { other_season: 1.1 } }
    with_bananas: # assumed: the costs above, over the accounts' mean revenue share of 0.436
      min_by_strategy: 2777
      banana: &whole { per_vessel: 711000, capital_per_vessel: 1132000 }
    no_minimum_with_bananas: { banana: *whole }

banana: # factsheet 2, section 4.2
  first_week: 14
  last_week: 24
  natural_mortality_per_week: 0.025
  growth_per_week: [0.05, 0.047, 0.044, 0.041, 0.038, 0.035, 0.032, 0.029, 0.026, 0.023, 0.02] # assumed
  economics:
    costs: { labour_share: 0.24, per_kg: 1.695, repairs_per_day: 504, fuel_per_day: 3800 } # assumed: as above, with longer days
    other_from_week: 18
    late_from_week: 23
    flexibility: -0.4
    years: 15 # those of the fleet of 52

in_season_trigger: # on tiger and endeavour prawns together. The dates are assumed
  { kg_per_day: 350, weeks: [12, 13], opens: "08-01", from_year: 2007 }

sensitivities: # the minimum efforts would hold every case at one TAE, so these drop them
  no_minimum: &free { bio_economics.limits: {} }
  split_with_trend: { <<: *free, split.model: non_stationary_1 }
  power_on_grooved_grounds: { <<: *free, power.strategy: target }
  surveys_weighted_more:
    <<: *free
    size_structured.weights: { recruitment_survey: 10, spawning_survey: 10, annual_catch: 1 }
  surveys_from_trawls: { <<: *free, size_structured.surveys_from: trawls }

environment: # factsheet 10
  series:
    flow: { label: River flow, unit: GL, season: [11, 4], summary: total }
    soi: { label: Southern Oscillation Index, season: [11, 4] }
    temperature: { unit: °C }
    cyclones: { season: [11, 4], summary: total }

regional: # of grooved tiger prawns. The simulated stock is truly one pool, which only flow drives
  by: area
  first_year: 2004
  start: estimated
  natural_mortality_per_week: 0.045
  growth: { recruit_mm: 27, female_mass: [0.0023, 2.7], male_mass: [0.0021, 2.75] }
  availability: [0.8, 0.8, 0.8, 0.8, 0.7, 0.5, 0.6, 1, 1, 1, 1, 0.9]
  spawning: [3, 3, 2, 1, 1, 1, 2, 4, 5, 5, 4, 3]
  spawning_stock: shared
  priors: { catchability: 8.8e-5 }
  drivers:
    flow: { series: flow, months: [12, 3], log: true, combined: true }
    local_flow: { series: flow, months: [12, 3], log: true }
    soi: { series: soi, months: [11, 2] }
    temperature: { series: temperature, months: [1, 6], acts_on: mortality }
    cyclones: { series: cyclones, months: [11, 4], acts_on: catchability }
  scenarios:
    reduced_flow: { driver: flow, multiplier: 0.7 }
  economics: { other_revenue_per_day: 800 } # assumed, for brown tiger and endeavour prawns

growth: # factsheet 8: red endeavour prawns. These curves feed nothing
  class_mm: 2
  elefan: { resamples: 100 }

diagnostics:
  jitters: 3 # each is a fit of both species

comparison:
  assessment_year: 2021
  tuned_to: [price_per_kg, tae, tae_second_year, e_msy]
  caveat: >-
    Our figures are from a simulated logbook, whose effort and stocks were chosen to be of about the
    real fishery's size, so their agreement does not confirm the published assessment. Both TAEs are
    held by the same minimum, and both values of EMSY by the same cap. The report gives each status
    against SMSY only as a graph. The true reference points are those of the curve that the simulated
    recruits follow until 2002. After that they follow the published survey, which makes the curve
    look steeper, so our MSY and MEY are too high.

report:
  cpue_months: [8, 9, 10]

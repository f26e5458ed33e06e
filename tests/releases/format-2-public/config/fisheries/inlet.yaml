title: Prawns of an inlet
simulated: true
region: JBG
species:
  group: catch
  target: target
  other: other
  bycatch: {}
calendar:
  first_year: 2008
  assessment_year: null
  periods_per_year: 4
inputs:
  logbook:
    originator: ''
    period: ''
    access: confidential
    files:
    - path: resources/inlet/logbook.csv
      sheet: null
      columns: {}
      mass_unit: null
      missing:
      - NA
      date_format: auto
      add_hours: null
      two_digit_years_from: 1960
      decimal: auto
      position_format: auto
      unsigned_latitude: north
      unsigned_longitude: east
      rows: auto
      encoding: null
    covariates:
      skipper: category
  grid:
    originator: ''
    period: ''
    access: public
    files:
    - path: resources/inlet/grid.csv
      sheet: null
      columns: {}
      mass_unit: null
      missing:
      - NA
      date_format: auto
      add_hours: null
      two_digit_years_from: 1960
      decimal: auto
      position_format: auto
      unsigned_latitude: north
      unsigned_longitude: east
      rows: auto
      encoding: null
    covariates: {}
  regions: null
  vessels: null
  species_samples: null
  bycatch_samples: null
  landings: null
  positions: null
  records: null
  catch: null
  annual_catch: null
  boat_days: null
  fleets: null
  coverage: null
  surveys: null
  lengths: null
  tags: null
  accounts: null
  stock: null
  banana_logbook: null
  banana_prices: null
  survey_trawls: null
  survey_strata: null
  length_frequencies: null
  regional_catch: null
  regional_lengths: null
  environment: null
  fishing_power: null
  recruitment_priors: null
  soi: null
  rainfall: null
  climate_phases: null
  operating_deviations: null
  prices: null
  size_grades: null
  published: null
  true_figures: null
ingest:
  cell_degrees: 0.1
  conflicts: set_aside
  vessel_leading_zeros: auto
  gear_gaps: carry
  max_daily_catch_kg: 100000.0
  max_rejected_share: 0.05
  max_rejected_catch_share: 0.05
  max_rejected_share_of_year: 0.5
  withheld_boat_days: 2.0
  limits:
    file_mb: 1024.0
    unpacked_mb: 1024.0
    columns: 1000
    cells: 100000000
reconcile: null
sufficiency:
  min_days_year: 20.0
  min_days_period: 10.0
  low_data_years: fit
split: null
split_review: null
power:
  base_year: 2008
  terms:
  - formula: C(year_period)
    role: abundance
    part: both
    coefficient: null
    name: null
  - formula: log(hours)
    role: efficiency
    part: both
    coefficient: null
    name: null
  - formula: withheld formula 1
    role: efficiency
    part: both
    coefficient: null
    name: null
  family: delta_lognormal
  tweedie_power: null
  catch: target_kg
  strategy: all
  applied: true
  min_usable_days: 20
  min_zero_days: 30
  interval_level: 0.9
power_review:
  series: {}
  filling_windows:
  - 1
  - 3
  - 5
  - 7
  show_levels: []
indices: null
cpue:
  catch_sharing: []
biology:
  natural_mortality_per_week: 0.05
  steepness: 0.36
  spawning:
  - 0.5
  - 0.0833
  - 0.0833
  - 1.0
  recruitment_lag_periods: 2
  recruitment_shape: 1.0
  growth:
    l_infinity_mm: 49.64
    kappa_per_day: 0.0053
    from_lengths: null
    t0_days: -0.34
    mass_coefficient: 0.000889
    mass_exponent: 2.914
    age_days:
    - 137.0
    - 228.0
    - 319.0
    - 410.0
assessment:
  recruitment:
    sigma: 0.4
    periods:
    - 2
    - 3
    prior_years: null
    prior_level: 0.9
  availability:
  - from_year: 2008
    values:
    - 1.0
    - 1.0
    - 1.0
    - 1.0
  fit_to: period_cpue
  catchability: null
  observation_sigma: null
  min_observation_sigma: 0.0
  hyperstability: 1.0
  estimate: []
  full_weight_days: null
  estimation:
    method: penalised
    max_gradient: 0.0001
    max_iterations: 2000
    max_log_k_se: 1.5
    min_scale_evidence: 1.35
    interval_level: 0.9
    interval_scale: log
advice:
  reference_years:
    first: 2010
    last: 2015
  mey_over_msy: 1.2
  limit_over_msy: 0.5
  first_breach_multiplier: 0.5
  max_years_between_breaches: 4
  years_to_target: 3
  open_periods:
  - 3
  - 4
  open_season: the open season
  effort_pattern_years: null
  target_from: reference_years
  recruitment: curve
  history: []
replay: null
delay_difference: null
triggers: null
size_structured: null
biomass_dynamics: null
bio_economics: null
thresholds: null
banana: null
in_season_trigger: null
survey_indices: null
growth: null
regional: null
environment: null
diagnostics: null
sensitivities: null
uncertainty: null
self_test: null
low_data: null
indicators: null
mse: null
comparison: null
confidentiality:
  min_boat_days: 5.0
  min_vessels: 1
  identifying: []
  harmless: []
report:
  recent_years: 11
  cpue_months:
  - 1
  - 2
  - 3
  - 4
  - 5
  - 6
  - 7
  - 8
  - 9
  - 10
  - 11
  - 12
  cpue_average_period: null
  cpue_average_from: null
  poor_below_bmey: 0.8

title: Prawns of an inlet
simulated: true
region: JBG
calendar: { first_year: 2008 }
inputs:
  logbook: { path: resources/inlet/logbook.csv, covariates: { skipper: category } }
  grid: { path: resources/inlet/grid.csv, access: public }
sufficiency: { min_days_year: 20, min_days_period: 10 }
power:
  base_year: 2008
  terms:
    - { formula: C(year_period), role: abundance }
    - { formula: log(hours), role: efficiency }
    - { formula: I(vessel == 'SEAQUEEN'), role: efficiency } # Sea Queen has a third net
power_review: {}
cpue: {}
assessment:
  recruitment: { sigma: 0.4, periods: [2, 3] }
  availability: [{ from_year: 2008, values: [1, 1, 1, 1] }]
advice:
  reference_years: { first: 2010, last: 2015 }
  open_periods: [3, 4]
  target_from: reference_years
report: {}
biology:
  growth:
    age_days:
    - 137
    - 228
    - 319
    - 410
    kappa_per_day: 0.0053
    l_infinity_mm: 49.64
    mass_coefficient: 0.000889
    mass_exponent: 2.914
    t0_days: -0.34
  natural_mortality_per_week: 0.05
  recruitment_lag_periods: 2
  spawning:
  - 0.5
  - 0.0833
  - 0.0833
  - 1
  steepness: 0.36

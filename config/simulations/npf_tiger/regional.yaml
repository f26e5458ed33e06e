# The environment of npf_tiger, all ASSUMED. Only the flow bears on the prawns.
seed: 1
flow: # gigalitres a month
  drives: grooved
  correlation: 0.8
  first_month: 11
  monthly: [24, 34, 24, 6, 1.5, 0.7, 0.5, 0.3, 0.3, 0.3, 1.4, 7]
  annual: { west: 4000, north: 2500, south: 3500, east: 11000 }
  year_sd: 0.5
  area_sd: 0.25
  month_sd: 0.3
soi: { sd: 10, autocorrelation: 0.65 }
temperature: # °C, in the last year
  monthly: [30.4, 30.2, 30.1, 29.2, 27.2, 25.1, 24.2, 24.6, 26, 27.9, 29.6, 30.6]
  per_year: 0.015
  sd: 0.5
  autocorrelation: 0.7
cyclones: [0.4, 0.45, 0.45, 0.2, 0, 0, 0, 0, 0, 0, 0.05, 0.25]
lengths_of: grooved

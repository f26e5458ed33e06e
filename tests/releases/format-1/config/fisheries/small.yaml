title: A small simulated logbook
simulated: true
region: JBG
species: { group: banana, target: redleg, other: white }
calendar: { first_year: 1998 }
inputs:
  logbook: resources/small/logbook.csv
  grid: resources/small/grid.csv
  vessels: { path: resources/small/vessels.csv, covariates: { swept_area: number } }
  species_samples: resources/small/species_samples.csv
  landings: resources/small/landings.csv
  positions: resources/small/positions.csv
reconcile: { scale_to_landings: true }
sufficiency: { min_days_year: 10, min_days_period: 5 }
split:
  terms: [{ variables: [longitude], splines: [5] }]
power:
  base_year: 1998
  min_usable_days: 10
  terms:
    - { formula: C(year), role: abundance }
    - { formula: log(swept_area), role: efficiency }
cpue: {}

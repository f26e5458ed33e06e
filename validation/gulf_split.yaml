title: Grooved and brown tiger prawns in the Gulf of Carpentaria
species: { target: grooved, other: brown }
calendar: { first_year: 1976 }

inputs:
  species_samples:
    path: data/gulf_tiger_samples.csv
    originator: W. N. Venables, CSIRO
    access: public
    # The masses are in grams. Only their ratios matter.
    columns:
      grooved_kg: Psem
      brown_kg: Pesc
      distance_from_coast: Sea
      distance_along_coast: Coast
    covariates:
      survey: category # without it, equal samples of two surveys would be taken for duplicates
      depth: number
      mud: number
      distance_from_coast: number
      distance_along_coast: number

split:
  model: stationary_1
  seasons: [["04-01", "06-15"], ["08-01", "12-31"]] # assumed

split_review: {}
report: {}

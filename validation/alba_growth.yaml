# The search ranges are the default ones, which come from the data.
title: Growth of the clam Abra alba
calendar: { first_year: 1976 }

inputs:
  length_frequencies:
    path: data/alba_lengths.csv
    originator: Brey, Soriano and Pauly (1988)
    access: public

growth: # the form and the moving average are those of the published fits
  methods: [elefan]
  curves: [standard]
  elefan: { moving_average: 7 }
  published:
    TropFishR grid: { linf_mm: 9.69, k_per_year: 2.4, anchor: 0.37 }
    TropFishR genetic: { linf_mm: 10.13, k_per_year: 1.96, anchor: 0.264 }

report: {}

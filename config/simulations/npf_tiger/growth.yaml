# A survey of red endeavour prawns every second lunar month. Every value is INVENTED: Jarrett et al.
# (2023) give neither the samples nor the estimates. Times are in years.
seed: 8
first_date: 2018-08-10
samples: 12
days_apart: 59
animals: 400

sexes:
  female: { linf_mm: 48, k_per_year: 2.2 }
  male: { linf_mm: 36, k_per_year: 2.6 }
anchor: 0.8
amplitude: 0.4
fastest: 0.05
birth_sd: 0.06
linf_cv: 0.06

strength_sd: 0.4
mortality: 2.5
max_age: 3
l50_mm: 18
selection_scale_mm: 2
concentration: 500

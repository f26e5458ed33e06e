# The survey trawls of npf_tiger. The expected tiger prawn indices are the published ones, in
# ../npf_tiger.yaml. Everything here is assumed.
seed: 4
regions:
  recruitment: [west, north, south, east]
  spawning: [west, north, south]
depths: [shallow, middle, deep]
trawls_a_stratum: 22
swept_ha: 8
trawl_cv: 1
region_sd: 0.25
subsample_above: 200
subsample: 0.5

species:
  grooved:
    regions: { west: 1.4, north: 1.2, south: 0.5, east: 0.9 }
    depths: [0.3, 1, 1.7]
  brown:
    regions: { west: 0.8, north: 1, south: 1.6, east: 0.5 }
    depths: [1.8, 1, 0.2]
  blue_endeavour:
    regions: { west: 0.9, north: 1.3, south: 1.1, east: 0.7 }
    depths: [1.3, 1, 0.7]
    mean_index: { recruitment: 3, spawning: 5 }
  red_endeavour:
    regions: { west: 1.5, north: 1, south: 0.1, east: 1.2 }
    depths: [0.4, 1, 1.6]
    mean_index: { recruitment: 0.4, spawning: 0.06 }

shortfalls:
  - { survey: recruitment, year: 2006, strata: [east_shallow, east_middle, east_deep], trawls: 0 }
  - { survey: recruitment, year: 2011, strata: [south_deep], trawls: 1 }
  - { survey: spawning, year: 2008, strata: [north_deep], trawls: 0 }

# The truth behind resources/jbg_redleg. Effort, fishing power, recruitment, biology and
# availability follow the published tables. Everything in this file is assumed.
seed: 1
follows: jbg_published
k_t: 6673 # that of the replay in jbg_published
species: { group: banana, target: redleg, other: white }

cell_degrees: 0.1
grounds:
  - { region: JBG, latitude: [-14.6, -12.8], longitude: [127.4, 129.6], target_logit: 3.0 }
  - { region: CM, latitude: [-11.4, -10.4], longitude: [130.4, 132.0], target_logit: 0.0 }
  - { region: FB, latitude: [-13.0, -12.4], longitude: [129.6, 130.2], target_logit: -0.5 }

seasons:
  - { from_year: 1980, open: [["01-01", "12-31"]] }
  - { from_year: 1989, open: [["04-01", "06-21"], ["08-01", "11-30"]] }
  - { from_year: 2007, open: [["08-01", "11-30"]] }
  - { from_year: 2011, open: [["04-01", "06-15"], ["08-01", "11-30"]] }
  - { from_year: 2021, open: [["08-01", "11-30"]] }

fleet:
  vessels: { 1980: 20, 1982: 45, 1997: 55, 2007: 22, 2021: 18 }
  turnover: 0.08
  mean_hours: { 1985: 14, 1997: 18.5, 2021: 20 }
  hours_sd: 2.5
  hours_exponent: 0.8
  base_swept_area: 13 # hectares an hour
  swept_area_exponent: 0.8
  swept_area_sd: 0.2
  skill_sd: 0.1
  gear:
    - { name: plotter, adopted_around: 1990, spread_years: 1.5, harvest_effect: 0.15, search_effect: 0.5 }
    - { name: quad_rig, adopted_around: 2010, spread_years: 1.5, harvest_effect: 0.08 }

catches:
  preferred_depth: 55
  depth_sd: 14
  depth_effect: 0.1
  neap_preference: 1.5
  tide_effect: -0.15
  search_logit: 2.6
  day_sd: 0.6
  residual_sd: 0.29 # the published σ

mixing:
  depth_effect: 1.0
  season_effect: 0.6
  peak_day: 240
  concentration: 12
  samples: 2500

climate:
  first_year: 1969
  soi_correlation: 0.6
  monthly_persistence: 0.7
  rainfall_correlation: 0.5
  rainfall_mm: [180, 178, 120, 25, 5, 1, 1, 1, 3, 20, 60, 130] # 358 mm in January and February
  rainfall_sd: 0.4

market:
  graded_from: 2004
  grade_prices: { 21/30: 11, 15/20: 14, 10/15: 17, U10: 22 }
  middle_month: 7
  growth_per_month: 0.15
  year_sd: 0.3

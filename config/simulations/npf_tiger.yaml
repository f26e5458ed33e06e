# The truth behind npf_tiger. The survey indices and the accounts are those of Jarrett et al. (2023),
# factsheets 2 and 12. Everything else is assumed, and the known biology is that of the study.
kind: two_species
seed: 1
years: { first: 1970, last: 2021 }
base_year: 1993
group: tiger

species:
  grooved:
    l_infinity: [51, 38]
    kappa: [0.043, 0.06]
    growth_sd: [0.55, 0.45]
    catch_selectivity: [27, 6]
    recruitment_selectivity: [27, 1.5]
    spawning_selectivity: [24, 7]
    monthly_recruitment: [20, 17, 11, 6, 3, 2, 2, 2, 3, 6, 11, 17]
    mean_recruits: 300
    ricker: [26, 0.027]
    rho: 0.4
    sigma: 0.25
    boat_days:
      { 1970: 2500, 1975: 5000, 1978: 12000, 1983: 20000, 1987: 22000, 1990: 19000, 1995: 12000,
        2000: 11000, 2003: 7600, 2007: 3957, 2015: 4600, 2021: 3320 }
    monthly_effort: [2, 2, 2, 2, 4, 5, 5, 12, 20, 22, 20, 4]
    surveys:
      recruitment:
        { 2003: [10.96, 0.096], 2004: [4.94, 0.076], 2005: [5.71, 0.054], 2006: [12.11, 0.218],
          2007: [8.19, 0.071], 2008: [5.23, 0.072], 2009: [5.18, 0.071], 2010: [8.58, 0.069],
          2011: [7.56, 0.143], 2012: [7.0, 0.073], 2013: [9.56, 0.092], 2014: [5.84, 0.061],
          2015: [11.16, 0.078], 2016: [5.95, 0.077], 2017: [4.85, 0.061], 2018: [6.54, 0.066],
          2019: [4.42, 0.067], 2020: [5.19, 0.072], 2021: [4.58, 0.067], 2022: [3.84, 0.077] }
      spawning:
        { 2002: [5.16, 0.104], 2003: [4.09, 0.094], 2004: [3.72, 0.087], 2005: [3.02, 0.098],
          2006: [5.33, 0.103], 2007: [3.19, 0.086], 2008: [2.68, 0.135], 2009: [3.92, 0.107],
          2011: [4.08, 0.099], 2012: [3.38, 0.116], 2013: [5.01, 0.08], 2014: [3.43, 0.107],
          2016: [4.13, 0.082], 2018: [2.67, 0.102], 2020: [2.53, 0.111] }
  brown:
    l_infinity: [45, 37.5]
    kappa: [0.04, 0.045]
    growth_sd: [0.5, 0.45]
    catch_selectivity: [26, 5]
    recruitment_selectivity: [26, 1.5]
    spawning_selectivity: [23, 6]
    monthly_recruitment: [15, 11, 7, 4, 3, 2, 3, 4, 7, 12, 16, 16]
    mean_recruits: 260
    ricker: [26, 0.035]
    rho: 0.4
    sigma: 0.25
    boat_days:
      { 1970: 3500, 1975: 6000, 1978: 13000, 1983: 18000, 1987: 13000, 1990: 12000, 1995: 8000,
        2000: 3500, 2003: 1000, 2007: 1185, 2015: 1700, 2021: 1347 }
    monthly_effort: [3, 3, 4, 8, 14, 14, 12, 22, 12, 6, 4, 2]
    surveys:
      recruitment:
        { 2003: [7.85, 0.107], 2004: [3.4, 0.074], 2005: [6.29, 0.096], 2006: [6.87, 0.071],
          2007: [6.66, 0.087], 2008: [9.87, 0.091], 2009: [10.41, 0.087], 2010: [9.47, 0.063],
          2011: [5.71, 0.09], 2012: [8.54, 0.087], 2013: [11.98, 0.097], 2014: [10.71, 0.103],
          2015: [11.09, 0.086], 2016: [17.37, 0.096], 2017: [8.9, 0.088], 2018: [6.15, 0.091],
          2019: [11.7, 0.085], 2020: [7.93, 0.077], 2021: [5.1, 0.074], 2022: [5.69, 0.081] }
      spawning:
        { 2002: [8.24, 0.09], 2003: [6.9, 0.072], 2004: [5.47, 0.104], 2005: [7.77, 0.078],
          2006: [9.12, 0.117], 2007: [8.65, 0.098], 2008: [8.72, 0.072], 2009: [11.61, 0.082],
          2011: [6.39, 0.092], 2012: [7.56, 0.108], 2013: [15.48, 0.106], 2014: [12.3, 0.106],
          2016: [13.22, 0.092], 2018: [4.76, 0.098], 2020: [6.06, 0.142] }

# As in factsheets 4 and 6, most endeavour prawns are blue, red ones live deeper and are scarce in the
# south, and the mix varies with sediment and season. The report gives no figures: these are assumed.
bycatch:
  blue_endeavour:
    { k_t: [1200, 1800, 1500, 900], r: 0.7, catchability: [3.5e-5, 6.0e-5], process_sd: 0.12, observation_sd: 0.15,
      mud_effect: -0.5, migration: 0.2, offshore_day: 180 }
  red_endeavour:
    { k_t: [750, 500, 150, 500], r: 0.7, catchability: [5.5e-5, 2.5e-5], process_sd: 0.15, observation_sd: 0.2,
      mud_effect: 1.5, migration: 0.6, offshore_day: 240 }
bycatch_groups: { endeavour: [blue_endeavour, red_endeavour] }

ground: { region: NPF, latitude: [-16.5, -14.7], longitude: [136, 140.8], target_logit: 0 }
areas: { west: 1, north: 1.3, south: 1.1, east: 0.8 }
open_weeks: { 1970: [[1, 52]], 1987: [[14, 24], [31, 46]] }
day_sd: 0.4
week_sd: 0.1

fleet:
  vessels: { 1970: 130, 1981: 290, 1990: 230, 2000: 120, 2007: 52 }
  turnover: 0.05
  mean_hours: { 1970: 12 }
  hours_sd: 1
  hours_exponent: 0
  base_swept_area: 20
  swept_area_exponent: 0.7
  swept_area_sd: 0.2
  skill_sd: 0.05
  gear:
    - { name: try_net, adopted_around: 1977, spread_years: 3, harvest_effect: 0.25 }
    - { name: nozzle, adopted_around: 1984, spread_years: 3, harvest_effect: 0.15 }
    - { name: plotter, adopted_around: 1991, spread_years: 2, harvest_effect: 0.25 }
    - { name: sonar, adopted_around: 2000, spread_years: 3, harvest_effect: 0.2 }
    - { name: quad_rig, adopted_around: 2009, spread_years: 3, harvest_effect: 0.25 }

sampling:
  species_samples: 12000
  observer_weeks: [18, 22, 33, 37, 41, 45]
  observed_trawls: 10
  survey_trawls: 100
  prawns_a_trawl: 80
  precision: 100
  tags: 2000

accounts:
  year: [2017, 2018, 2019, 2020, 2021]
  fixed_costs: [728855, 812120, 799087, 978491, 889783]
  other_revenue: [1586172, 1342080, 1278572, 837579, 1251853]
  other_variable_costs: [658038, 606279, 663277, 387982, 489592]
  revenue: [1199542, 1030968, 1116585, 956037, 579920]
  days_per_boat: [94, 106, 110, 104, 90]
  net_revenue_per_day: [7908.5, 5744.61, 5379.81, 3543.48, 1750.72]

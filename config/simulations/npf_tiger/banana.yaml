# The truth behind the banana prawn season of npf_tiger. The weeks, natural mortality and price
# flexibility are those of Jarrett et al. (2023), factsheet 2. Everything else is assumed.
seed: 1
first_year: 2007 # of the fleet of 52

season:
  first_week: 14
  last_week: 24
  natural_mortality_per_week: 0.025
  growth_per_week: [0.05, 0.047, 0.044, 0.041, 0.038, 0.035, 0.032, 0.029, 0.026, 0.023, 0.02]
  economics:
    costs: { labour_share: 0.24, per_kg: 1.695, repairs_per_day: 504, fuel_per_day: 3800 }
    other_from_week: 18
    late_from_week: 23

mean_biomass_t: 4800
biomass_sd: 0.4
catchability: 1.1e-3
catchability_exponent: -0.2
catchability_sd: 0.25
rising_years: { 2012: 6.0 } # the prawns reach the grounds late, which hides the depletion

effort: { intercept: 200, biomass: 60, price_ratio: -20, late: -50 }
effort_sd: 12
week_sd: 0.1
day_sd: 0.6

price_per_kg: 13
at_catch_t: 4800
flexibility: -0.4
price_sd: 0.04
other_price_per_kg: 21
other_price_sd: 0.12

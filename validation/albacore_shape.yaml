# Every prior is the default, and the shape of the production curve is estimated.
title: South Atlantic albacore
calendar: { first_year: 1967, periods_per_year: 1 }
inputs:
  annual_catch: { path: data/albacore.csv, access: public, columns: { catch_t: catch }, mass_unit: kt }
  abundance: { path: data/albacore.csv, access: public, columns: { value: cpue } }
biomass_dynamics: { shape: free }
advice: {}

# Schaefer's model with observation error alone, as in Polacheck et al. (1993).
title: Namibian hake
calendar: { first_year: 1965, periods_per_year: 1 }
inputs:
  annual_catch: { path: data/hake.csv, access: public, columns: { catch_t: catch }, mass_unit: kt }
  abundance: { path: data/hake.csv, access: public, columns: { value: cpue } }
biomass_dynamics: { method: observation_error }
advice: {}
diagnostics: {}
report: {}

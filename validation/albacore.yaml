# The model of Meyer and Millar (1999). Their masses are in thousands of tonnes, and are kept so.
title: South Atlantic albacore, in thousands of tonnes
species: { target: albacore }
calendar: { first_year: 1967, periods_per_year: 1 }

inputs:
  stock:
    path: data/albacore.csv
    originator: Polacheck et al. (1993)
    access: public
    columns: { catch_t: catch }

biomass_dynamics:
  priors:
    log_k: { mean: 5.04, sd: 0.5162 }
    log_r: { mean: -1.38, sd: 0.51 }
    process: { shape: 3.79, rate: 0.0102 }
    observation: { shape: 1.71, rate: 0.0086 }
  mcmc: { draws: 2500 }

report: {}

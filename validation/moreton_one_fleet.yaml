title: Brown tiger prawns in Moreton Bay, by month, as one fleet
calendar: { first_year: 1990, periods_per_year: 12 } # biological years, from July
inputs:
  fleets:
    path: data/moreton_tiger_monthly.csv
    originator: Kienzle et al. (2014)
    access: public
    columns:
      year: Biological.Year
      period: Biological.Month
      catch_kg: Total.Tiger.Catch
      fleet: Total.Tiger.Effort
    covariates: { fleet: number }
delay_difference:
  biology: { rho: 0.96328, recruit_g: 19.5, week_before_g: 17.756, natural_mortality_per_week: 0.045 }
  driven_by: effort
  start: estimated
biomass_dynamics: # the stock had long been fished by 1990
  { method: laplace, starting_depletion: 0.3, starting_depletion_sd: 0.5 }
advice: {}
diagnostics: { jitters: 10 }
report: {}

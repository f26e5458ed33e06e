title: Brown tiger prawns in Moreton Bay
calendar: { first_year: 1989, periods_per_year: 52 } # biological years, from about November

inputs:
  fleets:
    path: data/moreton_tiger_weekly.csv
    originator: Kienzle et al. (2014)
    access: public
    columns:
      year: bio_year
      period: week
      catch_kg: catch
      targeted: targeted_effort
      non_targeted: nontargeted_effort
    covariates: { targeted: number, non_targeted: number }

delay_difference:
  biology: { rho: 0.96328, recruit_g: 19.5, week_before_g: 17.756, natural_mortality_per_week: 0.045 }
  driven_by: effort
  start: estimated

advice: {}
diagnostics: { jitters: 10 }
report: {}

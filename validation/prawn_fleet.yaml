title: Fishing power of the Northern Prawn Fishery's fleet
calendar: { first_year: 1987 }

inputs:
  records: # a vessel's totals for one region and year
    path: data/prawn_fleet.csv
    originator: W. N. Venables, CSIRO
    access: public
    columns:
      year: YearF
      region: Stock
      effort: Days
      catch_kg: Catch
      headrope: Head
      engine: Power
    covariates: { headrope: number, engine: number, hull: number }

power:
  base_year: 1987
  family: lognormal
  terms:
    - { formula: C(year), role: abundance }
    - { formula: C(region), role: abundance }
    - { formula: log(effort), role: effort }
    - { formula: log(headrope), role: efficiency }
    - { formula: log(engine), role: efficiency }
    - { formula: log(hull), role: efficiency }

power_review: {}

indices:
  families: [lognormal, tweedie]
  terms:
    - { formula: "C(year):C(region)", role: abundance }
    - { formula: log(effort), role: effort }
    - { formula: "s(log(headrope), k=5)", role: efficiency }
    - { formula: "s(log(engine), k=5)", role: efficiency }
    - { formula: "s(log(hull), k=5)", role: efficiency }

report: {}

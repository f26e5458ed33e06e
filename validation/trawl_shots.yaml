title: Standardised CPUE of trawl shots
simulated: true
calendar: { first_year: 2003 }

inputs:
  records:
    path: data/trawl_shots.csv
    originator: M. Haddon
    access: public
    columns: { region: Zone }
    covariates: { depth: number, day_night: category }

power:
  base_year: 2003
  family: lognormal
  terms:
    - { formula: C(year), role: abundance }
    - { formula: log(effort), role: effort, coefficient: 1 } # so the response is the catch rate
    - { formula: C(region), role: abundance, name: Zone }
    - { formula: C(depth // 25), role: abundance, name: DepCat }
    - { formula: C(vessel), role: efficiency, name: Vessel }
    - { formula: C(month), role: abundance, name: Month }
    - { formula: C(day_night), role: abundance, name: DayNight }

power_review: { show_levels: [day_night, depth] }
report: {}

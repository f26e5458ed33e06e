# The truth behind torres_tiger. Its CPUE from 1985 is that of Turnbull (2019), Table 5, its masses are
# tuned to his B0, and its catchability gives about his biomass. Everything else is assumed.
kind: night_fishery
seed: 1
cpue_kg:
  { 1980: 140,
    1985: 90.8, 1986: 74.9, 1987: 88.4, 1988: 71.6, 1989: 59.7, 1990: 64.9, 1991: 64.2,
    1992: 64.4, 1993: 51.9, 1994: 42.1, 1995: 61.4, 1996: 56.8, 1997: 57.1, 1998: 68.3,
    1999: 47.3, 2000: 40.4, 2001: 51.3, 2002: 66.4, 2003: 72.2, 2004: 76.1, 2005: 83.8,
    2006: 118.2, 2007: 106.9, 2008: 117.5, 2009: 145.6, 2010: 168.3, 2011: 133.2, 2012: 156.1,
    2013: 183.1, 2014: 149.3, 2015: 165.9, 2016: 145.6, 2017: 118.4, 2018: 160.3 }
catchability: 1.9e-4
base_year: 1989
biology: { rho: 0.96328, recruit_g: 16.05, week_before_g: 14.615, natural_mortality_per_week: 0.045 }
recruitment_peak: 0.15
recruitment_concentration: 1.5

boat_days:
  { 1980: 1500, 1984: 5000, 1988: 7500, 1991: 9800, 1994: 9300, 1998: 10500, 2001: 10000, 2003: 8800,
    2005: 5900, 2008: 3400, 2011: 1300, 2014: 1900, 2015: 2969, 2017: 1000, 2018: 2100 }
monthly_effort: [0, 0, 18, 16, 15, 11, 10, 10, 9, 7, 4, 0]
other_cpue_kg: { 1980: 70, 1999: 115, 2005: 90, 2018: 45 }
logged_share: { 1980: 0.12, 1988: 0.67, 1989: 1 }
surveyed_share: { 1985: 0.7, 2003: 0.85, 2018: 0.95 } # by a vessel's last year

ground: { region: TS, latitude: [-10.6, -9.4], longitude: [142.8, 143.8], target_logit: 0 }
north_of: -10
north_effect: 0.1
luminance_effect: -0.15
part_night_share: 0.1
day_sd: 0.35
month_sd: 0.1

fleet: # its size stands for horsepower
  vessels: { 1980: 60, 1988: 90, 2003: 75, 2010: 25, 2018: 22 }
  turnover: 0.06
  mean_hours: { 1980: 12 }
  hours_sd: 1
  hours_exponent: 1
  base_swept_area: 330
  swept_area_exponent: 0.35
  swept_area_sd: 0.2
  skill_sd: 0.06
  gear:
    - { name: nozzle, adopted_around: 1987, spread_years: 3, harvest_effect: 0.05 }
    - { name: gps, adopted_around: 1990, spread_years: 1.5, harvest_effect: 0.06 }
    - { name: plotter, adopted_around: 1996, spread_years: 2, harvest_effect: 0.04 }
    - { name: brd, adopted_around: 2000, spread_years: 1, harvest_effect: -0.02 }

fittings:
  measures:
    headline: # 10% shorter in 2002-03, which cost 4% of fishing power (Turnbull 2019)
      { typical: { 2001: 80, 2002: 72, 2003: 72, 2005: 79 }, size_exponent: 0.1, sd: 0.07, harvest_exponent: 0.39 }
    hull_units: { typical: { 1980: 45 }, size_exponent: 0.8, sd: 0.25, harvest_exponent: 0.1 }
  licences:
    npf_licence: { share: { 1980: 0.4, 2018: 0.25 }, harvest_effect: 0.05 }
  kinds:
    net_type:
      first: double
      later:
        - { name: triple, adopted_around: 1981, spread_years: 3, harvest_effect: 0.03 }
        - { name: quad, adopted_around: 1985, spread_years: 3, harvest_effect: 0.06 }
    boards:
      first: flat
      later:
        - { name: bison, adopted_around: 1997, spread_years: 6, harvest_effect: 0.02 }
        - { name: louvre, adopted_around: 2008, spread_years: 6, harvest_effect: 0.03 }

monitoring: { first_year: 2009, idle_share: 0.03 }

# The data and model that prawnstock init --from writes, with no report.
title: Trips of the Atlantic sea scallop fishery
calendar: { first_year: 2007 }

inputs:
  logbook:
    path: data/scallop_trips.csv
    originator: NOAA Fisheries
    access: public
    columns:
      vessel: PERMIT.y
      date: DATE_TRIP
      catch_kg: LANDED_OBSCURED
      days: TRIP_LENGTH
      latitude: DDLAT
      longitude: DDLON
    mass_unit: lb
    rows: trips

sufficiency: {}
power:
  base_year: 2007
  family: lognormal
  terms:
    - { formula: C(year), role: abundance }
    - { formula: log(days), role: effort }
    - { formula: C(vessel), role: efficiency }

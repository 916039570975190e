# A wind farm behind a weak grid connection makes hydrogen for a factory. The series and all prices are synthetic.
format: 1
name: A wind farm with an electrolyser

time: {start: 2026-03-02T00:00Z, step: 1 h, steps: 672}
dispatch: {method: optimal, window: 28 d, commit: 28 d}

power:
  buses: [farm]

places:
  site: {carrier: hydrogen}

assets:
  wind:
    type: wind_farm
    bus: farm
    capacity: 60 MW
    capacity_factor: {file: synthetic.csv, column: capacity_factor, time: time}
  grid:
    type: grid
    bus: farm
    max_import: 0 MW
    max_export: 35 MW
    price: {file: synthetic.csv, column: price_per_mwh, unit: $/MWh, time: time}
  electrolyser:
    type: electrolyser
    bus: farm
    place: site
    capacity: 15 MW
    consumption: 52 kWh/kg
    cost: 2 $/MWh
    investment:
      plant: {cost: 1200 $/kW, life: 20 a, interest: 7 %, upkeep: 2 %}
  tank:
    type: store
    place: site
    capacity: 6 t
    cyclic: true
    investment:
      vessels: {cost: 500 $/kg, life: 25 a, interest: 7 %, upkeep: 1 %}
  factory:
    type: demand
    place: site
    demand: 150 kg/h
  trailers:  # Hydrogen by road, for when the tank is empty.
    type: supply
    place: site
    cost: 8 $/kg

size:
  method: optimal
  vary:
    assets.electrolyser.capacity: {from: 0 MW, to: 20 MW}
    assets.tank.capacity: {from: 0 t, to: 12 t}

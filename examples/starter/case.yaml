# A small system that every study can run on. Its data is synthetic.
# To use a load of your own, run 'ies inspect FILE', and paste what it prints over 'time' and 'demand'.
format: 1
name: A town with sun, a battery and a gas engine

time: {start: 2026-06-01T00:00+01:00, step: 1 h, steps: 168}

dispatch: {method: optimal}

plan: {stages: 7, blocks: [8 h, 16 h]}

power:
  buses: [town]
  shortage_cost: 3000 $/MWh

gas:
  nodes: {gate: {pressure: 4 bar}}

assets:
  homes:
    type: load
    bus: town
    demand: {file: load.csv, column: load, unit: MW, time: time}
  sun:
    type: solar_farm
    bus: town
    available: {file: sun.csv, day_rows: true, unit: MW, time: [month, day], scale: 20}
  battery:
    type: battery
    bus: town
    capacity: 10 MWh
    max_charge: 5 MW
    investment: {cells: {cost: 150 $/kWh, life: 15 a, interest: 5 %}}
  engine: {type: gas_plant, bus: town, node: gate, capacity: 5 MW, heat_rate: 240 m3/MWh}
  gas_import: {type: gas_supply, node: gate, cost: 0.35 $/m3}
  grid: {type: grid, bus: town, price: 120 $/MWh, export_price: 10 $/MWh}

size:
  maximize: economics.npv
  vary:
    assets.battery.capacity: {from: 0 MWh, to: 60 MWh, step: 5 MWh}

uncertainty:
  gas_market: {applies_to: assets.gas_import.cost, per: stage, factor: {values: [0.7, 1, 1.6], probabilities: [0.25, 0.5, 0.25]}}

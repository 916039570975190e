# An island whose diesel sets switch off when the sun and the battery can carry it. Its data is synthetic.
format: 1
name: An island with three diesel sets, sun and a battery

time: {start: 2026-03-02T00:00Z, step: 1 h, steps: 72}

dispatch: {method: optimal}

power:
  model: dc
  shortage_cost: 2000 $/MWh
  buses: [harbour, town, ridge]
  lines:
    shore: {from: harbour, to: town, reactance: 0.1 pu, capacity: 4 MW, emergency_capacity: 5 MW}
    hill: {from: harbour, to: ridge, reactance: 0.2 pu, capacity: 3 MW, emergency_capacity: 4 MW}
    valley: {from: ridge, to: town, reactance: 0.15 pu, capacity: 3 MW, emergency_capacity: 3.6 MW}

reserves:
  spinning: {amount: 1 MW, response_time: 10 min, duration: 30 min, shortfall_cost: 500 $/MWh}

assets:
  homes: {type: load, bus: town, demand: {file: synthetic.csv, column: load_mw, unit: MW}}
  sun: {type: solar_farm, bus: ridge, capacity: 7 MW, capacity_factor: {file: synthetic.csv, column: sun_share}}
  battery: {type: battery, bus: ridge, capacity: 6 MWh, max_charge: 2 MW, max_discharge: 2 MW, initial_level: 50 %}
  large_set:
    type: thermal
    bus: harbour
    capacity: 3 MW
    min_output: 1 MW
    cost: 210 $/MWh
    commitment: {min_up: 4 h, min_down: 2 h, start_cost: 120 $, no_load_cost: 70 $/h, initially_on: true}
  small_set:
    type: thermal
    bus: harbour
    capacity: 1.5 MW
    min_output: 0.5 MW
    cost: 225 $/MWh
    commitment: {min_up: 2 h, start_cost: 50 $, no_load_cost: 40 $/h, initially_on: false}
  old_set:
    type: thermal
    bus: town
    capacity: 1.5 MW
    min_output: 0.6 MW
    cost: 270 $/MWh
    commitment: {min_up: 2 h, start_cost: 50 $, no_load_cost: 55 $/h, initially_on: false}

variants:
  secure: {dispatch.security: n-1}
  no_battery: {assets.battery: null}

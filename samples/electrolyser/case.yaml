# An electrolyser from an FMU takes a wind farm's spare power, and its gas saves imports. All figures are synthetic.
format: 1
name: An electrolyser from an FMU

time: {start: 2026-01-05T00:00+01:00, step: 1 h, steps: 168}

power: {buses: [farm]}

gas:
  heating_value: 39 MJ/m3
  nodes: [gate]

assets:
  wind:
    type: wind_farm
    bus: farm
    available: {values: [2, 3, 5, 8, 11, 14, 15, 15, 13, 12, 9, 7, 4, 2, 1, 0, 0, 1, 4, 9, 12, 10, 6, 3, 1], unit: MW, repeat: true}
  grid: {type: grid, bus: farm, price: 60 $/MWh, max_export: 6 MW}
  town: {type: gas_load, node: gate, demand: 2000 m3/h}
  imports: {type: gas_supply, node: gate, cost: 0.4 $/m3}
  stack:
    type: fmu
    fmu: electrolyser.fmu
    bus: farm
    node: gate
    communication_step: 10 min
    parameters: {rating: 8 MW}
    inputs: {ambient: 5 degC}
    offer: {least: -most_power, price: 20 $/MWh, gas: hydrogen}
    outcome: {power: -power}
    outputs: [temperature]

uncertainty:
  weather: {applies_to: assets.wind.available, factor: {distribution: lognormal, std: 0.3}}

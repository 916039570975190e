# The system of Trifonov (2017), "Coordination of battery energy storage and power-to-gas in distribution systems".
# The pipes, their inflow and their inlet pressure are the paper's. The grid, the unit sizes and all series are synthetic.
format: 1
name: Two towns on wind and sun, with a battery, power-to-gas and two peaking plants

time: {start: 2026-01-01T00:00+10:00, step: 1 h, steps: 744}

power:
  buses:
    substation: {nominal_voltage: 33 kV, voltage: 1.02 pu}
    hill: {nominal_voltage: 33 kV}
    north: {nominal_voltage: 33 kV}
    south: {nominal_voltage: 33 kV}
  lines:
    north_feeder: {from: substation, to: north, resistance: 1.0 ohm, reactance: 2.8 ohm, capacity: 25 MVA}
    south_feeder: {from: substation, to: south, resistance: 1.3 ohm, reactance: 3.5 ohm, capacity: 25 MVA}
    hill_north: {from: hill, to: north, resistance: 0.6 ohm, reactance: 2.1 ohm, capacity: 30 MVA}
    hill_south: {from: hill, to: south, resistance: 0.7 ohm, reactance: 2.4 ohm, capacity: 30 MVA}

gas:
  heating_value: 35.8 MJ/m3
  nodes:
    n0: {pressure: 1000 kPa}
    n1: {min_pressure: 200 kPa}
    n2: {min_pressure: 200 kPa}
    n3: {min_pressure: 200 kPa}
  # conductance = 1/√Z, with Z = 6.4575e-7 · L / D⁵ (Eq. 5; L in km, D in m)
  pipes:
    p01: {from: n0, to: n1, conductance: 16.3254 m3/h/kPa}  # 10 km, 280 mm
    p12: {from: n1, to: n2, conductance: 10.7857 m3/h/kPa}  # 13 km, 250 mm
    p23: {from: n2, to: n3, conductance: 11.2261 m3/h/kPa}  # 12 km, 250 mm

assets:
  grid:
    type: grid
    bus: substation
    price: {file: synthetic.csv, column: price_per_mwh, unit: $/MWh, time: time}
  north_town:
    type: load
    bus: north
    demand: {file: synthetic.csv, column: north_mw, unit: MW, time: time}
    power_factor: 0.95
  south_town:
    type: load
    bus: south
    demand: {file: synthetic.csv, column: south_mw, unit: MW, time: time}
    power_factor: 0.95

  wind:
    type: wind_farm
    bus: hill
    units: 10
    wind_speed: {file: synthetic.csv, column: wind_m_s, unit: m/s, time: time}
    measured_at: 10 m
    hub_height: 80 m
    roughness: 0.03 m
    air_density: 1.18 kg/m3
    power_curve:
      speeds: [3 m/s, 5 m/s, 7 m/s, 9 m/s, 11 m/s, 13 m/s, 25 m/s]
      power: [0 kW, 170 kW, 560 kW, 1200 kW, 1850 kW, 2000 kW, 2000 kW]
  solar:
    type: solar_farm
    bus: hill
    units: 17
    capacity: 1 MW
    # On the plane of the array. For a weather file's light on level ground, give 'ghi' with a position and a tilt.
    irradiance: {file: synthetic.csv, column: irradiance_w_m2, unit: W/m2, time: time}
    temperature: {file: synthetic.csv, column: air_c, unit: °C, time: time}

  # With no capacity, the run reports the size that this rule needs.
  ess:
    type: battery
    bus: hill
    strategy: {rule: surplus, share: 60 %, discharge_above: 30 $/MWh}
  ptg:
    type: power_to_gas
    bus: hill
    node: n1
    capacity: 10 MW
    efficiency: 65 %
    strategy: {rule: gas_demand, serves: [north_peaker, south_peaker], battery: ess}

  north_peaker:
    type: gas_plant
    bus: north
    node: n2
    capacity: 2 MW
    heat_rate: 265 m3/MWh
    strategy: {rule: peak_forecast, loads: north_town, forecast: kalman}
  south_peaker:
    type: gas_plant
    bus: south
    node: n3
    capacity: 2 MW
    heat_rate: 265 m3/MWh
    strategy: {rule: peak_forecast, loads: south_town, forecast: least_squares}

  # Together these draw the paper's 15,000 m3/h.
  industry: {type: gas_load, node: n1, demand: 13000 m3/h}
  north_homes: {type: gas_load, node: n2, demand: 1200 m3/h}
  south_homes: {type: gas_load, node: n3, demand: 800 m3/h}

# Eq. 13: the numbers of turbines and arrays that need the smallest battery.
size:
  minimize: assets.ess.required_energy_mwh
  vary:
    assets.wind.units: {from: 0, to: 12}
    assets.solar.units: {from: 0, to: 20}

# The columns of the paper's Tables 1 and 2: ies size case.yaml --variants
variants:
  surplus:
    <<: &without_gas {assets.ptg: null, assets.north_peaker: null, assets.south_peaker: null}
    assets.ess.strategy: {rule: surplus, share: 60 %, count_losses: false}
  surplus_no_storage:
    <<: &without_battery {<<: *without_gas, assets.ess: null, size.minimize: assets.grid.import_cost}
    size.design_from: surplus
  price_same_units: {<<: *without_gas, size.design_from: surplus}
  price: *without_gas
  coordinated: {}
  coordinated_no_storage: {<<: *without_battery, size.design_from: coordinated}
  # What the rules cost: the same plant with a battery of the size they need, first under them and then scheduled at least cost.
  built: &built {assets.ess.capacity: 440 MWh, assets.ess.initial_level: 50 %, assets.ess.max_charge: 20 MW, assets.ess.max_discharge: 20 MW, size.design_from: coordinated}
  optimal:
    <<: *built
    dispatch.method: optimal
    assets.ess.strategy: null
    assets.ptg.strategy: null
    assets.north_peaker.strategy: null
    assets.south_peaker.strategy: null

compare:
  - best.assets.wind.units
  - best.assets.solar.units
  - total_cost
  - assets.grid.import_cost
  - assets.ess.required_energy_mwh
  - assets.ess.max_charge_mw
  - assets.ess.max_discharge_mw
  - assets.ptg.gas_produced_m3

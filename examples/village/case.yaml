# How much sun and battery should an island village add to its diesel set? Its data is synthetic, and one week stands for the year.
format: 1
name: An island village with sun, a battery and a diesel set

time: {start: 2026-03-02T00:00Z, step: 1 h, steps: 168}

dispatch: {method: optimal, window: 36 h, gap: 2 %}

power: {buses: [village], shortage_cost: 3 $/kWh}

assets:
  homes: {type: load, bus: village, demand: {file: synthetic.csv, column: load_kw, unit: kW}}
  diesel:
    type: thermal
    bus: village
    capacity: 90 kW
    min_output: 25 kW
    cost: 0.36 $/kWh
    emissions: 0.75 t/MWh
    commitment: {no_load_cost: 4 $/h, start_cost: 2 $}
  sun:
    type: solar_farm
    bus: village
    capacity: 100 kW
    capacity_factor: {file: synthetic.csv, column: sun_share}
    investment: {panels: {cost: 1400 $/kW, life: 25 a, interest: 8 %, upkeep: 1.5 %}}
  battery:
    type: battery
    bus: village
    capacity: 200 kWh
    power: 50 kW
    charge_efficiency: 95 %
    discharge_efficiency: 95 %
    cyclic: true
    investment:
      cells: {cost: 420 $/kWh, life: 12 a, interest: 8 %, upkeep: 2 %}
      inverter: {cost: 350 $/kW, life: 12 a, interest: 8 %, upkeep: 2 %}

size:
  method: optimal
  vary:
    assets.sun.capacity: {from: 0 kW, to: 1000 kW}
    assets.battery.capacity: {from: 0 kWh, to: 3000 kWh}
    assets.battery.power: {from: 0 kW, to: 400 kW}

variants:
  cheapest: {}
  nearly_all_sun: {size.subject_to: {power.renewable_share: {min: 0.98}}}

# A cold store with its own roof of panels. All its figures are synthetic.
format: 1
name: A cold store modelled in Python

time: {start: 2026-06-01T00:00+02:00, step: 1 h, steps: 72}

power: {buses: [site]}

assets:
  roof:
    type: solar_farm
    bus: site
    available: {values: [0, 0, 0, 0, 0, 0, 1, 2, 4, 6, 8, 9, 9, 9, 8, 6, 4, 2, 1, 0, 0, 0, 0, 0], unit: MW, scale: 0.1, repeat: true}
  grid: {type: grid, bus: site, price: 120 $/MWh, export_price: 10 $/MWh}
  freezer:
    type: external
    bus: site
    command: [python3, cold_store.py]
    files: [cold_store.py]
    parameters: {rating: 800 kW, heat_capacity: 0.5 MWh/K, coldest: -26 degC, warmest: -20 degC}
    inputs: {leak: 300 kW}
    outputs: [temperature]
    units: {rating: MW, heat_capacity: MWh/K, coldest: degC, warmest: degC, leak: MW, temperature: degC}

# A farm at the end of a village feeder adds solar panels. How much of their power can the feeder take?
# The feeder is a pandapower file. It is synthetic, and so are the day's load and sun.
format: 1
name: A pandapower feeder with added sun

time: {start: 2026-06-21T00:00Z, step: 1 h, steps: 24}

power:
  file: feeder.json
  load_scale:
    values: [0.3, 0.25, 0.25, 0.25, 0.3, 0.4, 0.6, 0.7, 0.6, 0.5, 0.45, 0.5,
             0.55, 0.5, 0.45, 0.45, 0.55, 0.75, 0.95, 1, 0.9, 0.75, 0.55, 0.4]

assets:
  # The file gives this asset, and the case adds its prices.
  ext_grid_0: {price: 0.25 $/kWh, export_price: 0.08 $/kWh}
  sun:
    type: solar_farm
    bus: 5
    capacity: 100 kW
    capacity_factor:
      values: [0, 0, 0, 0, 0, 0.04, 0.15, 0.33, 0.52, 0.69, 0.81, 0.88,
               0.88, 0.81, 0.69, 0.52, 0.33, 0.15, 0.04, 0, 0, 0, 0, 0]

compare: [violations.voltage_high, assets.sun.generated_mwh, assets.sun.curtailed_mwh, total_cost]

variants:
  rules: {}
  optimal: {dispatch.method: optimal}
  reactive: {dispatch.method: optimal, assets.sun.max_reactive: 30 kvar}

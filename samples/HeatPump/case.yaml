# Synthetic. Only the program beside it knows the type heat_pump.
format: 1
name: A town with a hybrid heat pump
time: {start: 2026-01-01T00:00Z, step: 6 h, steps: 4}
plan: {stages: 4, blocks: [6 h]}
power: {buses: [town]}
gas: {nodes: [gate]}
assets:
  heating: {type: heat_pump, bus: town, node: gate, heat: {values: [3, 9, 6, 12], unit: MW}, cop: 3, capacity: 2000 kW}
  grid: {type: grid, bus: town, price: 50 $/MWh}
  import: {type: gas_supply, node: gate, cost: 0.3 $/m3}

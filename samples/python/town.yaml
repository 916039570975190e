# A town with sun, a battery and a tariff that peaks in the evening. All its figures are synthetic.
format: 1
name: A town on a time-of-use tariff

time: {start: 2026-03-02T00:00+01:00, step: 1 h, steps: 168}

power: {buses: [town]}

assets:
  homes:
    type: load
    bus: town
    demand: {values: [3, 3, 3, 3, 3, 4, 5, 6, 6, 5, 5, 5, 5, 5, 5, 5, 6, 7, 8, 8, 7, 6, 5, 4], unit: MW, repeat: true}
  sun:
    type: solar_farm
    bus: town
    available: {values: [0, 0, 0, 0, 0, 0, 0, 1, 3, 5, 7, 8, 8, 7, 5, 3, 1, 0, 0, 0, 0, 0, 0, 0], unit: MW, repeat: true}
  battery: {type: battery, bus: town, capacity: 20 MWh, power: 5 MW, charge_efficiency: 95 %, discharge_efficiency: 95 %}
  grid:
    type: grid
    bus: town
    export_price: 10 $/MWh
    price:
      values: [50, 45, 40, 40, 45, 60, 90, 130, 130, 100, 80, 70, 70, 70, 80, 90, 110, 170, 220, 220, 170, 120, 80, 60]
      unit: $/MWh
      repeat: true

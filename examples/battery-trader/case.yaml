# A battery that buys and sells at spot prices, and fades as it ages and cycles. Its prices and costs are synthetic.
format: 1
name: A battery that trades on prices

time: {start: 2026-04-06T00:00Z, step: 1 h, steps: 672}

# Each day is scheduled with the next day's prices known too.
dispatch: {method: optimal, window: 48 h, commit: 24 h}

power: {buses: [site]}

economics: {life: 20 a, discount_rate: 7 %}

assets:
  market:
    type: grid
    bus: site
    price: {file: synthetic.csv, column: price_per_mwh, unit: $/MWh}
  battery:
    type: battery
    bus: site
    power: 20 MW
    duration: 2 h
    charge_efficiency: 94 %
    discharge_efficiency: 94 %
    standing_loss: 0.1 %/d
    cycle_cost: 2 $/MWh
    fade: {calendar: 1 %/a, cycle_life: 8000, end_of_life: 70 %}
    investment:
      cells: {cost: 170 $/kWh, life: 20 a, interest: 7 %, upkeep: 1.5 %}
      inverter: {cost: 180 $/kW, life: 20 a, interest: 7 %, upkeep: 1.5 %}

size:
  maximize: economics.npv
  vary:
    assets.battery.duration: {from: 1 h, to: 8 h, step: 1 h}

variants:
  with_fade: {}
  no_fade: {assets.battery.fade: null}

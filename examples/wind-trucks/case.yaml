# The system of Salimu, Zhang, Zhang and Yang (2024), "Coordinated operation and optimal sizing strategy of P2G–CNG trucks
# scheme on wind farm for participating in retail gas market". Prices and lives are its Table 1; both series are synthetic.
format: 1
name: Power-to-gas on curtailed wind, sold by CNG truck

time: {start: 2026-04-01T00:00-06:00, step: 15 min, steps: 2688}

power:
  buses: [farm]

gas:
  heating_value: 39 MJ/m3

assets:
  wind:
    type: wind_farm
    bus: farm
    curtailed: {file: synthetic.csv, column: curtailed_mw, unit: MW, time: time}
  grid:
    type: grid
    bus: farm
    price: {file: synthetic.csv, column: price_per_mwh, unit: $/MWh, time: time}
  ptg:
    type: power_to_gas
    bus: farm
    delivers_to: trucks
    capacity: 9.9 MW
    min_load: 10 %
    efficiency: 70 %
    strategy: {rule: curtailed_wind, buy_below: 14.1 $/MWh}
    investment:
      # The paper's "5 % upkeep" is 5 % of the annuity, which is 0.4 % of the price.
      plant: {cost: 804.4 $/kW, life: 20 a, interest: 5 %, upkeep: 0.4 %}
  trucks:
    type: cng_fleet
    trucks: 2
    payload: 1418 m3
    distance: 10 km
    speed: 90 km/h
    unloading: 30 min
    running_cost: 1.448 $/km
    gas_price: 0.581 $/m3
    investment:
      cab: {cost: 36000 $, life: 5 a, interest: 10 %}
      trailer: {cost: 29000 $, life: 20 a, interest: 10 %}

size:
  maximize: economics.annual_profit
  vary:
    assets.ptg.capacity: {from: 1 MW, to: 25 MW}
    assets.trucks.trucks: {from: 1, to: 6}
  sweeps:
    gas_price: {vary: assets.trucks.gas_price, from: 0.05 $/m3, to: 0.7 $/m3}  # Fig. 11
    distance: {vary: assets.trucks.distance, from: 0 km, to: 300 km}  # Fig. 12
    payback:  # Fig. 13
      {vary: assets.trucks.distance, from: 0 km, to: 100 km, figure: economics.paper_payback_years, break_even: 20}
    electricity_price:  # Section 3.4: the plant runs at capacity on bought power alone.
      vary: assets.grid.price
      from: 0 $/MWh
      to: 50 $/MWh
      with: {assets.wind.curtailed: 0 MW, assets.ptg.strategy: {rule: curtailed_wind, buy_below: 1000 $/MWh}}

# The paper's two schemes, two better rules, and the optimal dispatch: ies size case.yaml --variants
variants:
  truck_only: {}
  tank:
    assets.ptg.delivers_to: tank
    assets.tank:
      type: gas_tank
      capacity: 15490 m3
      delivers_to: trucks
      investment: {tank: {cost: 197.01 $/m3, life: 20 a, interest: 5 %, upkeep: 0.23 %}}
  marginal_value: {assets.ptg.strategy: {rule: marginal_value}, size.design_from: truck_only, size.sweeps: null}
  self_scheduled: {assets.ptg.strategy: {rule: optimal}, size.design_from: truck_only, size.sweeps: null}
  optimal: {dispatch.method: optimal, assets.ptg.strategy: null, size.design_from: truck_only, size.sweeps: null}

compare:
  - best.assets.ptg.capacity_mw
  - best.assets.trucks.trucks
  - assets.wind.curtailed_used_share
  - economics.annual_profit
  - economics.npv
  - economics.irr
  - economics.simple_payback_years
  - economics.paper_payback_years
  - economics.levelised_cost_per_m3
  - sweeps.gas_price.break_even_per_m3
  - sweeps.distance.break_even_km
  - sweeps.electricity_price.break_even_per_mwh

# Synthetic assumptions: ies simulate case.yaml --scenarios 500
uncertainty:
  weather: {applies_to: [assets.wind.curtailed, assets.grid.price], days_within: 14 d}
  gas_market: {applies_to: assets.trucks.gas_price, factor: {distribution: lognormal, std: 0.2}}
  breakdowns: {applies_to: assets.ptg, outage: {time_to_failure: 30 d, repair_time: 1 d}}

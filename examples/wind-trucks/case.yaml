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

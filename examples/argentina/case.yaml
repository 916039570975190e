# Argentina in 2014, with the structure of Ojeda-Esteybar, Rubio-Barros and Vargas (2017), section 4.2. The paper prints no data.
# Each figure is marked [S] sourced, [E] estimated, or [C] calibrated to the paper's Table 3. docs/argentina.md names the sources.
# months.csv repeats one year three times, in months of 730 h: load_mw [S, scaled C], heating_hm3_d [S, scaled C], river shapes [E].
format: 1
name: Argentina 2014

time: {start: 2014-01-01T00:00-03:00, step: 1 h, steps: 8760}
plan: {stages: 12, blocks: [40 h, 300 h, 270 h, 120 h]}  # 12 stages of 4 blocks [S]; their lengths [E]

dispatch: {method: optimal, window: 24 h, gap: 0.5 %}

power:
  shortage_cost: 1500 $/MWh  # [S] the paper's small system
  buses:  # Every region holds its voltage [E].
    GBA: {voltage: 1 pu}
    BAS: {voltage: 1 pu}
    LIT: {voltage: 1 pu}
    COM: {voltage: 1 pu}
    CEN: {voltage: 1 pu}
    CUY: {voltage: 1 pu}
    NOA: {voltage: 1 pu}
    NEA: {voltage: 1 pu}
    PAT: {voltage: 1 pu}
  lines:  # Impedances [E]. Capacities are thermal ratings [S], except the three marked.
    COM_GBA: {from: COM, to: GBA, resistance: 0.00140 pu, reactance: 0.035 pu, capacity: 2300 MW}  # [E]
    COM_BAS: {from: COM, to: BAS, resistance: 0.00108 pu, reactance: 0.027 pu, capacity: 2200 MW}  # [E]
    BAS_GBA: {from: BAS, to: GBA, resistance: 0.00032 pu, reactance: 0.008 pu, capacity: 4000 MW}  # [E]
    COM_CUY: {from: COM, to: CUY, resistance: 0.00200 pu, reactance: 0.05 pu, capacity: 1732 MW}
    CUY_CEN: {from: CUY, to: CEN, resistance: 0.00200 pu, reactance: 0.05 pu, capacity: 866 MW}
    CEN_LIT: {from: CEN, to: LIT, resistance: 0.00140 pu, reactance: 0.035 pu, capacity: 1386 MW}
    CEN_NOA: {from: CEN, to: NOA, resistance: 0.00220 pu, reactance: 0.055 pu, capacity: 1351 MW}
    NOA_NEA: {from: NOA, to: NEA, resistance: 0.00240 pu, reactance: 0.06 pu, capacity: 1732 MW}
    NEA_LIT: {from: NEA, to: LIT, resistance: 0.00064 pu, reactance: 0.016 pu, capacity: 4547 MW}
    LIT_GBA: {from: LIT, to: GBA, resistance: 0.00048 pu, reactance: 0.012 pu, capacity: 3464 MW}
    LIT_BAS: {from: LIT, to: BAS, resistance: 0.00100 pu, reactance: 0.025 pu, capacity: 1299 MW}
    PAT_COM: {from: PAT, to: COM, resistance: 0.00160 pu, reactance: 0.04 pu, capacity: 1264 MW}

gas:
  heating_value: 38.9 MJ/m3  # [S] 9,300 kcal
  shortage_cost: 8000 $/dam3  # [S] the paper's small system
  linepack: true
  pipe_cells: 2
  nodes:  # Pressures [E]. Each corridor starts at a node of its own, behind one compressor that stands for all its stations.
    COM: {pressure: 60 bar}
    PAT: &limits {min_pressure: 35 bar, max_pressure: 75 bar}
    NOA: *limits
    BAS: *limits
    CUY: *limits
    CEN: *limits
    LIT: *limits
    GBA: *limits
    neuba_head: *limits
    san_martin_head: *limits
    final_head: *limits
    centro_oeste_head: *limits
    centro_este_head: *limits
    norte_head: *limits
    cordoba_head: *limits
    litoral_head: *limits
  compressors:  # [E]
    neuba_station: {from: COM, to: neuba_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 1.0 %}
    san_martin_station: {from: PAT, to: san_martin_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 3.2 %}
    final_station: {from: BAS, to: final_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 1.0 %}
    centro_oeste_station: {from: COM, to: centro_oeste_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 0.8 %}
    centro_este_station: {from: CUY, to: centro_este_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 1.1 %}
    norte_station: {from: NOA, to: norte_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 1.8 %}
    cordoba_station: {from: CEN, to: cordoba_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 0.6 %}
    litoral_station: {from: LIT, to: litoral_head, max_ratio: 1.6, outlet_pressure: 70 bar, fuel: 0.5 %}
  pipes:  # Capacities [S], of 2025. Conductances [E] carry them from 70 to 45 bar. Volumes [E].
    neuba: {from: neuba_head, to: BAS, one_way: true, capacity: 38.1 hm3/d, conductance: 29607 m3/h/bar, volume: 690 dam3}
    san_martin: {from: san_martin_head, to: BAS, one_way: true, capacity: 29 hm3/d, conductance: 22536 m3/h/bar, volume: 1650 dam3}
    final: {from: final_head, to: GBA, one_way: true, capacity: 47.7 hm3/d, conductance: 37067 m3/h/bar, volume: 860 dam3}
    centro_oeste: {from: centro_oeste_head, to: CUY, one_way: true, capacity: 34.1 hm3/d, conductance: 26499 m3/h/bar, volume: 510 dam3}
    centro_este: {from: centro_este_head, to: LIT, one_way: true, capacity: 16.6 hm3/d, conductance: 12900 m3/h/bar, volume: 320 dam3}
    norte: {from: norte_head, to: CEN, one_way: true, capacity: 14.8 hm3/d, conductance: 11501 m3/h/bar, volume: 490 dam3}
    cordoba: {from: cordoba_head, to: LIT, one_way: true, capacity: 9.3 hm3/d, conductance: 7227 m3/h/bar, volume: 100 dam3}
    litoral: {from: litoral_head, to: GBA, one_way: true, capacity: 18.5 hm3/d, conductance: 14376 m3/h/bar, volume: 170 dam3}

assets:
  # Load: each region's share [E] of the month's mean, and of a synthetic daily swing about it.
  load_GBA: {type: load, bus: GBA, demand: {<<: &load {file: months.csv, time: time, column: load_mw, unit: MW}, scale: 0.385}}
  swing_GBA:
    type: load
    bus: GBA
    demand:
      scale: 0.385
      <<: &swing
        values: [-900, -1700, -2200, -2500, -2600, -2400, -1800, -1000, -300, 300, 700, 900, 1000, 1000, 900, 700, 600, 700, 1100, 1900, 2400, 2200, 1200, -200]
        unit: MW
        repeat: true
  load_LIT: {type: load, bus: LIT, demand: {<<: *load, scale: 0.12}}
  swing_LIT: {type: load, bus: LIT, demand: {<<: *swing, scale: 0.12}}
  load_BAS: {type: load, bus: BAS, demand: {<<: *load, scale: 0.115}}
  swing_BAS: {type: load, bus: BAS, demand: {<<: *swing, scale: 0.115}}
  load_CEN: {type: load, bus: CEN, demand: {<<: *load, scale: 0.085}}
  swing_CEN: {type: load, bus: CEN, demand: {<<: *swing, scale: 0.085}}
  load_NOA: {type: load, bus: NOA, demand: {<<: *load, scale: 0.08}}
  swing_NOA: {type: load, bus: NOA, demand: {<<: *swing, scale: 0.08}}
  load_NEA: {type: load, bus: NEA, demand: {<<: *load, scale: 0.07}}
  swing_NEA: {type: load, bus: NEA, demand: {<<: *swing, scale: 0.07}}
  load_CUY: {type: load, bus: CUY, demand: {<<: *load, scale: 0.065}}
  swing_CUY: {type: load, bus: CUY, demand: {<<: *swing, scale: 0.065}}
  load_COM: {type: load, bus: COM, demand: {<<: *load, scale: 0.04}}
  swing_COM: {type: load, bus: COM, demand: {<<: *swing, scale: 0.04}}
  load_PAT: {type: load, bus: PAT, demand: {<<: *load, scale: 0.04}}
  swing_PAT: {type: load, bus: PAT, demand: {<<: *swing, scale: 0.04}}

  # Gas outside power plants: shares [E] of a steady 59 hm3/d [S, scaled C], and of the winter's heating.
  steady_GBA: {type: gas_load, node: GBA, demand: 21.24 hm3/d}
  heating_GBA: {type: gas_load, node: GBA, demand: {<<: &heating {file: months.csv, time: time, column: heating_hm3_d, unit: hm3/d}, scale: 0.36}}
  steady_BAS: {type: gas_load, node: BAS, demand: 8.85 hm3/d}
  heating_BAS: {type: gas_load, node: BAS, demand: {<<: *heating, scale: 0.15}}
  steady_LIT: {type: gas_load, node: LIT, demand: 6.49 hm3/d}
  heating_LIT: {type: gas_load, node: LIT, demand: {<<: *heating, scale: 0.11}}
  steady_PAT: {type: gas_load, node: PAT, demand: 5.90 hm3/d}
  heating_PAT: {type: gas_load, node: PAT, demand: {<<: *heating, scale: 0.1}}
  steady_CEN: {type: gas_load, node: CEN, demand: 4.72 hm3/d}
  heating_CEN: {type: gas_load, node: CEN, demand: {<<: *heating, scale: 0.08}}
  steady_CUY: {type: gas_load, node: CUY, demand: 4.13 hm3/d}
  heating_CUY: {type: gas_load, node: CUY, demand: {<<: *heating, scale: 0.07}}
  steady_COM: {type: gas_load, node: COM, demand: 4.13 hm3/d}
  heating_COM: {type: gas_load, node: COM, demand: {<<: *heating, scale: 0.07}}
  steady_NOA: {type: gas_load, node: NOA, demand: 3.54 hm3/d}
  heating_NOA: {type: gas_load, node: NOA, demand: {<<: *heating, scale: 0.06}}

  # Rates and prices [S]. Austral includes San Jorge. The LNG price is [E], and its rate [C]: the terminals can give 14 hm3/d.
  neuquen: {type: gas_supply, node: COM, max_rate: 54.9 hm3/d, cost: 2.29 $/MMBtu}
  austral: {type: gas_supply, node: PAT, max_rate: 35.3 hm3/d, cost: 2.29 $/MMBtu}
  northwest: {type: gas_supply, node: NOA, max_rate: 7.7 hm3/d, cost: 2.29 $/MMBtu}
  bolivia: {type: gas_supply, node: NOA, max_rate: 17 hm3/d, cost: 10.5 $/MMBtu}
  lng_bahia_blanca: {type: gas_supply, node: BAS, max_rate: 10.5 hm3/d, cost: 15 $/MMBtu}
  lng_escobar: {type: gas_supply, node: GBA, max_rate: 10.5 hm3/d, cost: 15 $/MMBtu}

  # Thermal plants: each region's MW of a technology [S], split evenly into the paper's number of units, times 80 % available [E].
  # Heat rates [C] rise from unit to unit. Backup is gas oil at 22 $/MMBtu [E], or fuel oil at 15 $/MMBtu [E] for steam.
  # 25 on gas alone; running costs and inlet pressures [E].
  COM_cc1: {type: gas_plant, bus: COM, node: COM, capacity: 256 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  COM_cc2: {type: gas_plant, bus: COM, node: COM, capacity: 256 MW, heat_rate: 181 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  COM_cc3: {type: gas_plant, bus: COM, node: COM, capacity: 256 MW, heat_rate: 184 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  COM_cc4: {type: gas_plant, bus: COM, node: COM, capacity: 256 MW, heat_rate: 187 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  COM_turbine1: {type: gas_plant, bus: COM, node: COM, capacity: 84 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  COM_turbine2: {type: gas_plant, bus: COM, node: COM, capacity: 84 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  PAT_cc1: {type: gas_plant, bus: PAT, node: PAT, capacity: 150 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  PAT_turbine1: {type: gas_plant, bus: PAT, node: PAT, capacity: 64 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  PAT_turbine2: {type: gas_plant, bus: PAT, node: PAT, capacity: 64 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_cc1: {type: gas_plant, bus: NOA, node: NOA, capacity: 221 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_cc2: {type: gas_plant, bus: NOA, node: NOA, capacity: 221 MW, heat_rate: 181 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_cc3: {type: gas_plant, bus: NOA, node: NOA, capacity: 221 MW, heat_rate: 184 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_steam1: {type: gas_plant, bus: NOA, node: NOA, capacity: 104 MW, heat_rate: 245 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_steam2: {type: gas_plant, bus: NOA, node: NOA, capacity: 104 MW, heat_rate: 251 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine1: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine2: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine3: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 277 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine4: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 283 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine5: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 289 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine6: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 295 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine7: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 301 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  NOA_turbine8: {type: gas_plant, bus: NOA, node: NOA, capacity: 101 MW, heat_rate: 307 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  CUY_cc1: {type: gas_plant, bus: CUY, node: CUY, capacity: 299 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  CUY_steam1: {type: gas_plant, bus: CUY, node: CUY, capacity: 96 MW, heat_rate: 245 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  CUY_turbine1: {type: gas_plant, bus: CUY, node: CUY, capacity: 72 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar}
  # 47 on two fuels.
  GBA_cc1: {type: gas_plant, bus: GBA, node: GBA, capacity: 459 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 147 $/MWh}
  GBA_cc2: {type: gas_plant, bus: GBA, node: GBA, capacity: 459 MW, heat_rate: 181 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 150 $/MWh}
  GBA_cc3: {type: gas_plant, bus: GBA, node: GBA, capacity: 459 MW, heat_rate: 184 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 152 $/MWh}
  GBA_cc4: {type: gas_plant, bus: GBA, node: GBA, capacity: 459 MW, heat_rate: 187 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 155 $/MWh}
  GBA_cc5: {type: gas_plant, bus: GBA, node: GBA, capacity: 459 MW, heat_rate: 190 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 157 $/MWh}
  GBA_cc6: {type: gas_plant, bus: GBA, node: GBA, capacity: 459 MW, heat_rate: 193 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 160 $/MWh}
  GBA_steam1: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 245 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 138 $/MWh}
  GBA_steam2: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 251 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 142 $/MWh}
  GBA_steam3: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 257 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 145 $/MWh}
  GBA_steam4: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 263 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 148 $/MWh}
  GBA_steam5: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 269 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 152 $/MWh}
  GBA_steam6: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 275 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 155 $/MWh}
  GBA_steam7: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 281 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 158 $/MWh}
  GBA_steam8: {type: gas_plant, bus: GBA, node: GBA, capacity: 211 MW, heat_rate: 287 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 162 $/MWh}
  GBA_turbine1: {type: gas_plant, bus: GBA, node: GBA, capacity: 137 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 218 $/MWh}
  GBA_turbine2: {type: gas_plant, bus: GBA, node: GBA, capacity: 137 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 223 $/MWh}
  GBA_turbine3: {type: gas_plant, bus: GBA, node: GBA, capacity: 137 MW, heat_rate: 277 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 228 $/MWh}
  GBA_turbine4: {type: gas_plant, bus: GBA, node: GBA, capacity: 137 MW, heat_rate: 283 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 233 $/MWh}
  GBA_turbine5: {type: gas_plant, bus: GBA, node: GBA, capacity: 137 MW, heat_rate: 289 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 237 $/MWh}
  GBA_turbine6: {type: gas_plant, bus: GBA, node: GBA, capacity: 137 MW, heat_rate: 295 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 242 $/MWh}
  BAS_cc1: {type: gas_plant, bus: BAS, node: BAS, capacity: 457 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 147 $/MWh}
  BAS_cc2: {type: gas_plant, bus: BAS, node: BAS, capacity: 457 MW, heat_rate: 181 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 150 $/MWh}
  BAS_cc3: {type: gas_plant, bus: BAS, node: BAS, capacity: 457 MW, heat_rate: 184 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 152 $/MWh}
  BAS_steam1: {type: gas_plant, bus: BAS, node: BAS, capacity: 247 MW, heat_rate: 245 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 138 $/MWh}
  BAS_steam2: {type: gas_plant, bus: BAS, node: BAS, capacity: 247 MW, heat_rate: 251 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 142 $/MWh}
  BAS_steam3: {type: gas_plant, bus: BAS, node: BAS, capacity: 247 MW, heat_rate: 257 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 145 $/MWh}
  BAS_steam4: {type: gas_plant, bus: BAS, node: BAS, capacity: 247 MW, heat_rate: 263 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 148 $/MWh}
  BAS_steam5: {type: gas_plant, bus: BAS, node: BAS, capacity: 247 MW, heat_rate: 269 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 152 $/MWh}
  BAS_turbine1: {type: gas_plant, bus: BAS, node: BAS, capacity: 181 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 218 $/MWh}
  BAS_turbine2: {type: gas_plant, bus: BAS, node: BAS, capacity: 181 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 223 $/MWh}
  BAS_turbine3: {type: gas_plant, bus: BAS, node: BAS, capacity: 181 MW, heat_rate: 277 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 228 $/MWh}
  BAS_turbine4: {type: gas_plant, bus: BAS, node: BAS, capacity: 181 MW, heat_rate: 283 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 233 $/MWh}
  BAS_turbine5: {type: gas_plant, bus: BAS, node: BAS, capacity: 181 MW, heat_rate: 289 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 237 $/MWh}
  LIT_cc1: {type: gas_plant, bus: LIT, node: LIT, capacity: 346 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 147 $/MWh}
  LIT_cc2: {type: gas_plant, bus: LIT, node: LIT, capacity: 346 MW, heat_rate: 181 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 150 $/MWh}
  LIT_steam1: {type: gas_plant, bus: LIT, node: LIT, capacity: 174 MW, heat_rate: 245 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 138 $/MWh}
  LIT_turbine1: {type: gas_plant, bus: LIT, node: LIT, capacity: 177 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 218 $/MWh}
  LIT_turbine2: {type: gas_plant, bus: LIT, node: LIT, capacity: 177 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 223 $/MWh}
  LIT_turbine3: {type: gas_plant, bus: LIT, node: LIT, capacity: 177 MW, heat_rate: 277 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 228 $/MWh}
  LIT_turbine4: {type: gas_plant, bus: LIT, node: LIT, capacity: 177 MW, heat_rate: 283 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 233 $/MWh}
  CEN_cc1: {type: gas_plant, bus: CEN, node: CEN, capacity: 214 MW, heat_rate: 178 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 147 $/MWh}
  CEN_cc2: {type: gas_plant, bus: CEN, node: CEN, capacity: 214 MW, heat_rate: 181 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 150 $/MWh}
  CEN_steam1: {type: gas_plant, bus: CEN, node: CEN, capacity: 160 MW, heat_rate: 245 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 138 $/MWh}
  CEN_turbine1: {type: gas_plant, bus: CEN, node: CEN, capacity: 136 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 218 $/MWh}
  CEN_turbine2: {type: gas_plant, bus: CEN, node: CEN, capacity: 136 MW, heat_rate: 271 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 223 $/MWh}
  CEN_turbine3: {type: gas_plant, bus: CEN, node: CEN, capacity: 136 MW, heat_rate: 277 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 228 $/MWh}
  NEA_turbine1: {type: gas_plant, bus: NEA, node: LIT, capacity: 26 MW, heat_rate: 265 m3/MWh, cost: 3 $/MWh, min_pressure: 35 bar, backup_cost: 218 $/MWh}
  # 10 on liquid fuel. Costs, and where the mobile units stand, [E].
  GBA_diesel: {type: thermal, bus: GBA, capacity: 143 MW, cost: 225 $/MWh}
  BAS_diesel: {type: thermal, bus: BAS, capacity: 158 MW, cost: 225 $/MWh}
  LIT_diesel: {type: thermal, bus: LIT, capacity: 103 MW, cost: 225 $/MWh}
  COM_diesel: {type: thermal, bus: COM, capacity: 78 MW, cost: 225 $/MWh}
  CEN_diesel: {type: thermal, bus: CEN, capacity: 81 MW, cost: 225 $/MWh}
  NOA_diesel: {type: thermal, bus: NOA, capacity: 224 MW, cost: 225 $/MWh}
  NEA_diesel: {type: thermal, bus: NEA, capacity: 222 MW, cost: 225 $/MWh}
  GBA_mobile: {type: thermal, bus: GBA, capacity: 149 MW, cost: 250 $/MWh}
  NOA_mobile: {type: thermal, bus: NOA, capacity: 149 MW, cost: 250 $/MWh}
  NEA_mobile: {type: thermal, bus: NEA, capacity: 149 MW, cost: 250 $/MWh}
  # 2 nuclear: MW [S] times 85 % [C]; cost [E].
  atucha: {type: thermal, bus: BAS, capacity: 941 MW, cost: 12 $/MWh}
  embalse: {type: thermal, bus: CEN, capacity: 551 MW, cost: 12 $/MWh}

  # Hydro: MW [S]. Production ratios [C] give the published yearly energy at the mean flow, plus 8 %. Working volumes [E].
  # Mean flows [S] for the Limay, Paraná and Uruguay, and [E] for the rest.
  alicura: {type: hydro, bus: COM, reservoir: alicura_lake, capacity: 1050 MW, production_ratio: 0.969 MW/(m3/s)}
  alicura_lake: {type: reservoir, inflow: {<<: &comahue {file: months.csv, time: time, column: comahue, unit: m3/s}, scale: 280}, max_volume: 900 hm3, initial_volume: 540 hm3, final_volume: 540 hm3, downstream: piedra_lake}
  piedra: {type: hydro, bus: COM, reservoir: piedra_lake, capacity: 1400 MW, production_ratio: 0.822 MW/(m3/s)}
  piedra_lake: {type: reservoir, inflow: {<<: *comahue, scale: 470}, max_volume: 6000 hm3, initial_volume: 3600 hm3, final_volume: 3600 hm3, downstream: pichi_lake}
  pichi: {type: hydro, bus: COM, reservoir: pichi_lake, capacity: 285 MW, production_ratio: 0.178 MW/(m3/s)}
  pichi_lake: {type: reservoir, max_volume: 50 hm3, initial_volume: 30 hm3, final_volume: 30 hm3, downstream: chocon_lake}
  chocon: {type: hydro, bus: COM, reservoir: chocon_lake, capacity: 1260 MW, production_ratio: 0.440 MW/(m3/s)}
  chocon_lake: {type: reservoir, inflow: {<<: *comahue, scale: 7}, max_volume: 9000 hm3, initial_volume: 5400 hm3, final_volume: 5400 hm3, downstream: arroyito_lake}
  arroyito: {type: hydro, bus: COM, reservoir: arroyito_lake, capacity: 128 MW, production_ratio: 0.091 MW/(m3/s)}
  arroyito_lake: {type: reservoir, max_volume: 50 hm3, initial_volume: 30 hm3, final_volume: 30 hm3}
  banderita: {type: hydro, bus: COM, reservoir: banderita_lake, capacity: 472 MW, production_ratio: 0.616 MW/(m3/s)}
  banderita_lake: {type: reservoir, inflow: {<<: *comahue, scale: 300}, max_volume: 4000 hm3, initial_volume: 2400 hm3, final_volume: 2400 hm3}
  futaleufu: {type: hydro, bus: PAT, reservoir: futaleufu_lake, capacity: 472 MW, production_ratio: 1.233 MW/(m3/s)}
  futaleufu_lake: {type: reservoir, inflow: {<<: *comahue, scale: 290}, max_volume: 3000 hm3, initial_volume: 1800 hm3, final_volume: 1800 hm3}
  yacyreta: {type: hydro, bus: NEA, reservoir: yacyreta_lake, capacity: 2745 MW, production_ratio: 0.180 MW/(m3/s)}
  yacyreta_lake: {type: reservoir, inflow: {<<: &parana {file: months.csv, time: time, column: parana, unit: m3/s}, scale: 13000}, max_volume: 2000 hm3, initial_volume: 1200 hm3, final_volume: 1200 hm3}
  salto_grande: {type: hydro, bus: LIT, reservoir: salto_grande_lake, capacity: 945 MW, production_ratio: 0.107 MW/(m3/s)}
  salto_grande_lake: {type: reservoir, inflow: {<<: &uruguay {file: months.csv, time: time, column: uruguay, unit: m3/s}, scale: 4622}, max_volume: 2500 hm3, initial_volume: 1500 hm3, final_volume: 1500 hm3}
  # 5 small plants, run of river. Their energy is [E].
  reyunos: {type: hydro, bus: CUY, reservoir: reyunos_lake, capacity: 224 MW, production_ratio: 1.057 MW/(m3/s)}
  reyunos_lake: {type: reservoir, inflow: {<<: &andes {file: months.csv, time: time, column: andes, unit: m3/s}, scale: 35}, max_volume: 0 hm3, initial_volume: 0 hm3}
  agua_del_toro: {type: hydro, bus: CUY, reservoir: agua_del_toro_lake, capacity: 150 MW, production_ratio: 1.233 MW/(m3/s)}
  agua_del_toro_lake: {type: reservoir, inflow: {<<: *andes, scale: 35}, max_volume: 0 hm3, initial_volume: 0 hm3}
  cuyo_rivers: {type: hydro, bus: CUY, reservoir: cuyo_rivers_lake, capacity: 698 MW, production_ratio: 1.726 MW/(m3/s)}
  cuyo_rivers_lake: {type: reservoir, inflow: {<<: *andes, scale: 150}, max_volume: 0 hm3, initial_volume: 0 hm3}
  centro_rivers: {type: hydro, bus: CEN, reservoir: centro_rivers_lake, capacity: 168 MW, production_ratio: 1.336 MW/(m3/s)}
  centro_rivers_lake: {type: reservoir, inflow: {<<: *parana, scale: 60}, max_volume: 0 hm3, initial_volume: 0 hm3}
  noa_rivers: {type: hydro, bus: NOA, reservoir: noa_rivers_lake, capacity: 217 MW, production_ratio: 1.233 MW/(m3/s)}
  noa_rivers_lake: {type: reservoir, inflow: {<<: *andes, scale: 70}, max_volume: 0 hm3, initial_volume: 0 hm3}

# [E] Each stage is dry, normal or wet, and mild, normal or cold.
uncertainty:
  rain:
    applies_to: [assets.alicura_lake.inflow, assets.piedra_lake.inflow, assets.banderita_lake.inflow, assets.futaleufu_lake.inflow, assets.salto_grande_lake.inflow]
    per: stage
    factor: {values: [0.5, 1, 1.5], probabilities: [0.25, 0.5, 0.25]}
  cold:
    applies_to:
      - assets.heating_GBA.demand
      - assets.heating_BAS.demand
      - assets.heating_LIT.demand
      - assets.heating_PAT.demand
      - assets.heating_CEN.demand
      - assets.heating_CUY.demand
      - assets.heating_COM.demand
      - assets.heating_NOA.demand
    per: stage
    factor: {values: [0.8, 1, 1.2], probabilities: [0.25, 0.5, 0.25]}

variants:
  weekly: {time.steps: 26208, plan.stages: 156, plan.blocks: [9 h, 69 h, 62 h, 28 h], plan.discount_rate: 8 %}
  dry: {uncertainty.rain.factor.probabilities: [0.7, 0.25, 0.05], uncertainty.cold.factor.probabilities: [0.1, 0.4, 0.5]}

using IesActors.Tests.Dispatching;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Carriers;

/// <summary>Converters, stores, supplies and demands under an optimal dispatch, against calculations by hand.</summary>
public class CarrierTests
{
    private const string Heat = "places: {town: {carrier: heat}}";

    // Gas costs 30 $/MWh. The plant is led by the heat of 9 MW: it burns 20 MW and gives 8 MW, and the grid gives the other 2 MW.
    // One more MWh of heat burns 1 / 0.45 MWh, each at 30 + 1 − 0.4 · 50 = 11 $.
    private const string Cogeneration = """
        well: {type: gas_supply, node: n, cost: 0.3 $/m3}
        grid: {type: grid, bus: b, price: 50 $/MWh}
        load: {type: load, bus: b, demand: 10 MW}
        homes: {type: demand, place: town, demand: 9 MW}
        chp:
          type: converter
          input: {node: n}
          capacity: 30 MW
          cost: 1 $/MWh
          outputs: {power: {bus: b, efficiency: 40 %}, heat: {place: town, efficiency: 45 %}}
        """;

    /// <summary>The books must equal the program's own objective, which is the bound of a single window.</summary>
    internal static Simulated Costing(double cost, Simulated run)
    {
        Near.Equal(cost, run["total_cost"], 1e-7, "total_cost");
        Near.Equal(cost, run["lower_bound"], 1e-6, "lower_bound");
        var parts = run.Summary.Numbers.Where(entry => entry.Key.StartsWith("costs.", StringComparison.Ordinal));
        Near.Equal(cost, parts.Sum(entry => entry.Value), 1e-7, "costs");
        return run;
    }

    [Fact]
    public void CogenerationJoinsGasPowerAndHeat()
    {
        var run = Costing((20 * 31) + (2 * 50), Run(1, Cogeneration, more: Heat));
        Near.Equal([8], run.Column("converter", "power_mw"));
        Near.Equal([17], run.Column("converter", "output_mw"));
        Near.Equal([2000], run.Column("gas_supply", "supply_m3_h"));
        Near.Equal([11 / 0.45], run.Column("places", "price_per_mwh"));
        Near.Equal([0], run.Column("carrier_flows", "flow_mw", "place"));
        Near.Equal([-20], run.Column("carrier_flows", "flow_mw", "node"));
    }

    // With a vent, the plant sells power: 30 + 1 + 0.45 · 2 − 0.4 · 100 < 0. It gives 12 MW and vents 13.5 − 9 MW.
    [Fact]
    public void ASurplusIsVentedAtItsCost()
    {
        var assets = Cogeneration.Replace("50 $/MWh", "100 $/MWh", StringComparison.Ordinal);
        var places = "places: {town: {carrier: heat, vent_cost: 2 $/MWh}}";
        var run = Costing((30 * 31) - (2 * 100) + (4.5 * 2), Run(1, assets, more: places));
        Near.Equal(4.5, run["places.town.vented_mwh"]);
        Near.Equal(-2, run["places.town.mean_price_per_mwh"]);
    }

    [Fact]
    public void APlanPricesPlacesAndDiscountsTheirCosts()
    {
        var plan = new Planned(
            Planned.Yaml(2, Cogeneration, "[8760 h]", gas: OneNode, plan: ", discount_rate: 25 %") + $"\n{Heat}"
        );
        Near.Equal(720 * 8760 * 1.8, plan["total_cost"], 1e-7);
        Near.Equal(20 * 8760 * 1.8, plan["costs.carrier_operation"], 1e-7);
        Near.Equal([11 / 0.45, 11 / 0.45], plan.Column("places", "price_per_mwh"), 1e-7);
        Near.Equal(2 * 8760 * 9, plan["places.town.demand_mwh"]);
        Near.Equal(2 * 8760 * 20, plan["assets.chp.input_mwh"], 1e-7);
    }

    [Fact]
    public void AHeatPumpFollowsItsSeriesAndDrawsASecondInput()
    {
        var assets = """
            grid: {type: grid, bus: b, price: 60 $/MWh}
            homes: {type: demand, place: town, demand: 12 MW}
            river: {type: supply, place: source, cost: 1 $/MWh, emissions: 0.1 t/MWh}
            pump:
              type: converter
              input: {bus: b}
              capacity: 10 MW
              outputs: {heat: {place: town, efficiency: {values: [3, 4]}}}
              other_inputs: {ambient: {place: source, ratio: {values: [2, 3]}}}
            """;
        var more = "places: {town: {carrier: heat}, source: {carrier: water}}\ncarbon: {price: 10 $/t}";
        var run = Costing((7 * 60) + (17 * 2), Run(2, assets, more: more));
        Near.Equal([4, 3], run.Column("converter", "input_mw"));
        Near.Equal([8, 9], run.Column("supply", "supply_mw"));
        Near.Equal(1.7, run["carbon.emitted_t"]);
        Near.Equal([(60 + 4) / 3.0, (60 + 6) / 4.0], run.Column("places", "price_per_mwh", "town"));
    }

    // The exact flows of both networks must balance with the converter's second and third bus and its second node.
    [Theory]
    [InlineData("dc")]
    [InlineData("ac")]
    public void AConverterFeedsSeveralIslandsAndNodes(string model)
    {
        var assets = """
            grid: {type: grid, bus: a, price: 10 $/MWh}
            first: {type: load, bus: b, demand: 5 MW}
            second: {type: load, bus: c, demand: 2 MW}
            well: {type: gas_supply, node: m, cost: 0.1 $/m3}
            town: {type: gas_load, node: n, demand: 300 m3/h}
            hub:
              type: converter
              input: {bus: a}
              capacity: 20 MW
              outputs: {x: {bus: b, efficiency: 50 %}, y: {bus: c, efficiency: 20 %}, z: {node: n, efficiency: 30 %}}
              other_inputs: {u: {node: m, ratio: 10 %}, v: {bus: a, ratio: 10 %}}
            """;
        var run = Run(
            1,
            assets,
            $"{{model: {model}, buses: [a, b, c]}}",
            "{heating_value: 0.01 MWh/m3, nodes: [m, n]}"
        );
        Near.Equal((11 * 10) + (100 * 0.1), run["total_cost"]);
        Near.Equal([7 - 11], run.Column("converter", "power_mw"));
    }

    // 4 MW may flow back at first. Then the pipe runs forward at its full 10 MW.
    [Fact]
    public void ANegativeMinimumLetsItRunBackwards()
    {
        var assets = $$"""
            west_source: {type: supply, place: west, cost: {{Prices(50, 10)}} }
            east_source: {type: supply, place: east, cost: 20 $/MWh}
            west_homes: {type: demand, place: west, demand: 15 MW}
            east_homes: {type: demand, place: east, demand: 15 MW}
            pipe: {type: converter, input: {place: west}, outputs: {far: {place: east} }, capacity: 10 MW, min_load: -40 %}
            """;
        var run = Run(2, assets, more: "places: {west: {carrier: heat}, east: {carrier: heat}}");
        Costing((11 * 50) + (19 * 20) + (25 * 10) + (5 * 20), run);
        Near.Equal([-4, 10], run.Column("converter", "input_mw"));
        Assert.Empty(run.Summary.Warnings);
    }

    [Theory]
    [InlineData("window: 1000 h, commit: 1000 h")]
    [InlineData("window: 1 h, commit: 1 h")]
    public void RampsHoldWithinAndAcrossWindows(string dispatch)
    {
        var assets = $$"""
            slow: {type: supply, place: town, capacity: 10 MW, cost: 10 $/MWh, ramp_up: 3 MW/h}
            fast: {type: supply, place: town, cost: 100 $/MWh}
            homes: {type: demand, place: town, demand: {{Megawatts(2, 10, 10, 10)}} }
            """;
        var run = Run(4, assets, more: Heat, dispatch: dispatch);
        Near.Equal([2, 5, 8, 10], run.Column("supply", "supply_mw", "slow"));
    }

    // The boiler cannot give as little as 1 MW. It starts once, for the two hours of 8 MW.
    [Fact]
    public void ACommittedConverterPaysForStartsAndHoursOn()
    {
        var assets = $$"""
            well: {type: gas_supply, node: n, cost: 0.2 $/m3}
            backup: {type: supply, place: town, cost: 100 $/MWh}
            homes: {type: demand, place: town, demand: {{Megawatts(1, 8, 8)}} }
            boiler:
              type: converter
              input: {node: n}
              outputs: {heat: {place: town, efficiency: 80 %} }
              capacity: 20 MW
              min_load: 25 %
              commitment: {start_cost: 300 $, no_load_cost: 7 $/h, initially_on: false}
            """;
        var run = Costing(100 + 300 + 14 + (20 * 20), Run(3, assets, more: Heat));
        Near.Equal([0, 1, 1], run.Column("converter", "on"));
    }

    [Fact]
    public void AShortageIsSharedInProportionAndABuyerGetsNone()
    {
        var assets = """
            source: {type: supply, place: town, capacity: 12 MW, max_load: 50 %, cost: 10 $/MWh}
            homes: {type: demand, place: town, demand: 9 MW}
            school: {type: demand, place: town, demand: 3 MW}
            pool: {type: demand, place: town, demand: 5 MW, price: 40 $/MWh}
            """;
        var run = Run(1, assets, more: "places: {town: {carrier: heat, shortage_cost: 500 $/MWh}}", step: "30 min");
        Costing((3 * 10) + (3 * 500), run);
        Near.Equal([4.5], run.Column("demand", "unserved_mw", "homes"));
        Near.Equal([0], run.Column("demand", "unserved_mw", "pool"));
        Near.Equal(1500, run["costs.carrier_shortage"]);
        Assert.Contains("3 MWh of heat are unserved at place town.", run.Summary.Warnings);
    }

    // To give 9 MW it loses 10 MWh, which were 10 / 0.8 an hour earlier, and for which it drew 12.5 / 0.5.
    [Theory]
    [InlineData("window: 1000 h, commit: 1000 h")]
    [InlineData("window: 2 h, commit: 1 h")]
    public void AStoreLosesOnTheWayInWhileItStandsAndOnTheWayOut(string dispatch)
    {
        var assets = $$"""
            source: {type: supply, place: town, cost: {{Prices(10, 100)}} }
            homes: {type: demand, place: town, demand: {{Megawatts(0, 9)}} }
            tank: {type: store, place: town, capacity: 50 MWh, charge_efficiency: 50 %, discharge_efficiency: 90 %,
                   standing_loss: 20 %/h, cost: 2 $/MWh, charge_cost: 1 $/MWh}
            """;
        var run = Costing((25 * 11) + (9 * 2), Run(2, assets, more: Heat, dispatch: dispatch));
        Near.Equal([12.5, 0], run.Column("store", "level_mwh"));
        Near.Equal(2.5, run["assets.tank.standing_loss_mwh"]);
        Near.Equal(0, run["assets.tank.store_gain"]);
    }

    [Theory]
    [InlineData("capacity: 10 MWh, cyclic: true", 6 * 10)]
    [InlineData("capacity: 10 MWh", 6 * 100)]
    [InlineData("capacity: 0 MWh, cyclic: true", 6 * 100)]
    [InlineData("capacity: 10 MWh, cyclic: true, max_charge: 4 MW", (4 * 10) + (2 * 100))]
    [InlineData("capacity: 10 MWh, cyclic: true, max_discharge: 1 MW", 10 + (5 * 100))]
    [InlineData("capacity: 10 MWh, cyclic: true, min_level: 30 %, max_level: 80 %", (5 * 10) + 100)]
    [InlineData("capacity: 10 MWh, initial_level: 40 %, final_level: 10 %", (2 * 100) + 10)]
    [InlineData("capacity: 10 MWh, initial_level: 60 %, final_level: 0 %, cost: 3 $/MWh, charge_cost: -3 $/MWh", 18)]
    public void AStoreKeepsItsLimitsAndItsEnd(string keys, double cost)
    {
        var assets = $$"""
            source: {type: supply, place: town, cost: {{Prices(100, 10)}} }
            homes: {type: demand, place: town, demand: {{Megawatts(6, 0)}} }
            tank: {type: store, place: town, {{keys}} }
            """;
        Costing(cost, Run(2, assets, more: Heat));
    }

    // Charging and discharging at once would burn heat that it is paid to take.
    [Fact]
    public void AStoreNeverChargesAndDischargesInOneStep()
    {
        var assets = """
            source: {type: supply, place: town, capacity: 50 MW, cost: -10 $/MWh}
            tank: {type: store, place: town, capacity: 4 MWh, charge_efficiency: 50 %}
            """;
        Near.Equal(-80, Run(1, assets, more: Heat)["total_cost"]);
    }

    [Fact]
    public void APlaceThatCannotBalanceIsNamed()
    {
        var lacking = "homes: {type: demand, place: town, demand: 9 MW}";
        var message =
            "place town lacks 9 MW of heat. Add supply, or price unserved demand with places.town.shortage_cost.";
        Assert.Contains(message, Failure(() => Run(1, lacking, more: Heat)));
        var plan = Assert.ThrowsAny<Exception>(() => new Planned(Planned.Yaml(1, lacking) + $"\n{Heat}"));
        Assert.Contains(message, plan.GetBaseException().Message);
        var forced = "sun: {type: supply, place: town, capacity: 2 MW, min_load: 100 %}";
        Assert.Contains("places.town.vent_cost", Failure(() => Run(1, forced, more: Heat)));
    }

    // The plant's rule is found by a run in which the other carriers stand idle.
    [Fact]
    public void OtherAssetsMayKeepTheirRules()
    {
        var ruled =
            "\nfixed: {type: thermal, bus: b, capacity: 5 MW, cost: 80 $/MWh, strategy: {rule: set_point, output: 2 MW}}"
            + "\ntank: {type: store, place: town, capacity: 5 MWh}";
        Near.Equal((20 * 31) + (2 * 80), Run(1, Cogeneration + ruled, more: Heat)["total_cost"]);
    }

    [Theory]
    [InlineData("{type: demand, place: twon, demand: 1 MW}", "No place is named 'twon'. Did you mean 'town'?")]
    [InlineData("{type: demand, place: town}", "'demand' is missing")]
    [InlineData("{type: demand, place: town, demand: 5 kg/h}", "'kg/h' is the wrong unit")]
    [InlineData("{type: demand, place: town, demand: -1 MW, price: 1 $/MWh}", "use a 'supply'")]
    [InlineData("{type: supply, place: town, min_load: 10 %}", "'capacity' is missing")]
    [InlineData("{type: supply, place: town, capacity: 1 MW, min_load: 20}", "exceeds 'max_load'")]
    [InlineData("{type: supply, place: town, capacity: 1 MW, min_load: -20}", "below -100 %")]
    [InlineData("{type: supply, place: town, capacity: 1 MW, min_load: -1, commitment: {}}", "runs one way")]
    [InlineData("{type: store, place: town, capacity: 1 MWh, cyclic: true, final_level: 0}", "cyclic store")]
    [InlineData("{type: store, place: town, capacity: 1 MWh, min_level: 1, max_level: 0}", "exceeds 'max_level'")]
    [InlineData("{type: converter, capacity: 1 MW, input: {bus: b}, outputs: {}}", "Give at least one")]
    [InlineData("{type: converter, capacity: 1 MW, input: {bus: b, node: n}, outputs: {x: {bus: b}}}", "Give one of")]
    [InlineData("{type: converter, capacity: 1 MW, input: {node: n}, outputs: {x: {bus: b}}}", "heating value")]
    [InlineData("{type: fuel_cell, bus: b, place: town, capacity: 1 MW, efficiency: 50 %}", "town carries heat")]
    [InlineData("{type: fuel_cell, bus: b, place: town, capacity: 1 MW, yield: 50 kWh/kg}", "above the 33.33")]
    [InlineData("{type: electrolyser, bus: b, place: town, capacity: 1 MW}", "'efficiency' is missing")]
    [InlineData("{type: electrolyser, bus: b, place: town, capacity: 1 MW, consumption: 5 kWh/kg}", "below the 33.33")]
    [InlineData("{type: electrolyser, bus: b, capacity: 1 MW, efficiency: 60 %}", "'place' is missing")]
    public void MistakesAreNamedWithTheirLine(string asset, string message)
    {
        var problem = Assert.Single(Cases.Problems(Yaml(1, $"x: {asset}", gas: "{nodes: [n]}", more: Heat)));
        Assert.Contains(message, problem.Message);
        Assert.Equal(6, problem.Where.Line);
    }

    [Fact]
    public void TheRulesRefuseOtherCarriers() =>
        Assert.Contains(
            "Add dispatch: {method: optimal}",
            Assert.Single(Cases.Problems(Cases.Yaml(1, Cogeneration) + $"\n{Heat}")).Message
        );

    [Theory]
    [InlineData("outputs: {x: {place: town, efficiency: 90}}", "add '%'")]
    [InlineData("outputs: {x: {place: town, efficiency: 90 %}}, min_load: -100 %", "more energy than it draws")]
    public void DoubtfulEfficienciesAreWarnedOf(string keys, string warning)
    {
        var run = Run(1, $"x: {{type: converter, input: {{bus: b}}, capacity: 1 MW, {keys}}}", more: Heat);
        Assert.Contains(warning, Assert.Single(run.Summary.Warnings));
    }
}

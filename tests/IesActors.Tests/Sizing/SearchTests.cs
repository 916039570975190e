using IesActors.Studies.Sizing;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Sizing;

public class SearchTests
{
    // Each turbine costs 40 $ an hour and gives 1 MW, in the second hour only half. Imports cost 60 $/MWh.
    private static readonly string Town =
        Yaml(
            2,
            $$$"""
            town: {type: load, bus: b, demand: 3 MW}
            grid: {type: grid, bus: b, price: 60 $/MWh}
            wind: {type: wind_farm, bus: b, available: {{{Values(
                "MW",
                1,
                0.5
            )}}}, investment: {all: {cost: 350400 $, life: 1 a, interest: 0 %}} }
            """
        ) + "\n";

    [Theory]
    [InlineData("", 3, -165)]
    [InlineData(", subject_to: {assets.grid.imported_mwh: {max: 0.5}}", 5, -215)]
    public void EnumerationFindsTheBestDesignWithinTheLimits(string limits, int units, double hourly)
    {
        var summary = Sizer.RunLocally(
            Source(
                Town
                    + $"size: {{maximize: economics.annual_profit, vary: {{assets.wind.units: {{from: 0, to: 9}}}}{limits}}}"
            )
        );
        Near.Equal(
            [units, hourly * 8760, 10],
            [summary["best.assets.wind.units"], summary["objective"], summary["candidates"]]
        );
    }

    // At the case's own 36 MJ/m3, 1 MW of gas is 100 m3/h, whatever range the heating value is given.
    [Fact]
    public void EachRangeIsReadInTheCaseAsItIsWritten()
    {
        const string Size = """
            size: {maximize: economics.npv, vary: {assets.well.max_rate: {from: 1 MW, to: 2 MW},
              assets.town.demand: {from: 500 kW, to: 3 MW}, gas.heating_value: {from: 18 MJ/m3, to: 72 MJ/m3}}}
            """;
        var yaml = Yaml(2, "town: {type: load, bus: b, demand: 3 MW}\nwell: {type: gas_supply, node: n}");
        var axes = new SizingProblem(Source($"{yaml}\n{Size}"), scenarios: 0).Axes;
        Near.Equal([0.5, 3, 100, 200, 0.005, 0.02], [.. axes.SelectMany(axis => new[] { axis.From, axis.To })]);
    }

    [Fact]
    public void NoFeasibleCandidateNamesTheLimit() =>
        Assert.Contains(
            "assets.grid.imported_mwh is 1.5, against a max of 1",
            Assert
                .Throws<NoSolutionException>(() =>
                    Sizer.RunLocally(
                        Source(
                            Town
                                + "size: {maximize: economics.npv, vary: {assets.wind.units: {values: [1, 3]}}, subject_to: {assets.grid.imported_mwh: {max: 1}}}"
                        )
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("maximize: economics.npv, vary: {assets.wnd.units: {from: 0, to: 1}}", "Did you mean 'wind'")]
    [InlineData("maximize: economics.npv, vary: {assets.wind.unts: {from: 0, to: 1}}", "Did you mean 'units'")]
    [InlineData("maximize: economics.npv, vary: {assets.wind.bus: {values: [b]}}", "no number")]
    [InlineData("maximize: economics.npv, vary: {assets.wind.units: {from: 5, to: 1}}", "range is empty")]
    [InlineData("maximize: economics.npv, vary: {assets.town.demand: {from: 1, to: 2}}", "unit is missing")]
    [InlineData(
        "maximize: economics.npv, vary: {assets.wind.units: {from: 0, to: 1}, assets.town.demand: {from: 1 MW, to: 2}}",
        "unit is missing"
    )]
    [InlineData(
        "maximize: economics.npv, vary: {assets.wind.units: {from: 0, to: 1}, assets.twn.demand: {from: 1 MW, to: 2 MW}}",
        "Did you mean 'town'"
    )]
    [InlineData("maximize: economics.npv, vary: {assets.wind.units: {from: 0, to: 2000000000}}", "swarm")]
    [InlineData("maximize: economics.anual_profit", "Did you mean 'economics.annual_profit'")]
    public void ABadSectionIsBadInput(string section, string hint) =>
        Assert.Contains(
            hint,
            Assert.Throws<InputException>(() => Sizer.RunLocally(Source(Town + $"size: {{{section}}}"))).Message
        );

    // Three turbines cost 120 $ an hour and save 2.25 MW, so they pay from 53⅓ $/MWh.
    [Fact]
    public void ASweepFindsTheBreakEvenOfAnyNumber() =>
        Near.Equal(
            160.0 / 3,
            Sizer.RunLocally(
                Source(
                    Town
                        + """
                        size:
                          maximize: economics.annual_profit
                          vary: {assets.wind.units: {from: 0, to: 9}}
                          sweeps: {price: {vary: assets.grid.price, from: 0 $/MWh, to: 0.1 $/kWh, figure: economics.npv, with: {assets.grid.export_price: 0 $/MWh}}}
                        """
                )
            )["sweeps.price.break_even_per_mwh"]
        );

    [Fact]
    public void APlanCanJudgeTheDesigns()
    {
        var summary = Sizer.RunLocally(
            Source(
                Planned.Yaml(
                    2,
                    $"town: {{type: load, bus: b, demand: 2 MW}}\ngrid: {{type: grid, bus: b, price: {Values("$/MWh", 10, 30)}}}\ne: {{type: battery, bus: b, capacity: 0 MWh}}"
                )
                    + "\nsize: {minimize: total_cost, vary: {assets.e.capacity: {from: 0 MWh, to: 3 MWh, step: 1500 kWh}}}"
            )
        );
        Near.Equal([3, 20], [summary["best.assets.e.capacity_mwh"], summary["objective"]]);
    }

    [Fact]
    public void WithRealRoundTripsTheFleetGrowsWithTheDistance()
    {
        Summary Fleet(int km, string trucks) =>
            Sizer.RunLocally(
                Trucks($"size.vary={{assets.trucks.trucks: {trucks}}}", $"assets.trucks.distance={km} km")
            );
        var (one, near, many) = (Fleet(10, "{values: [1]}"), Fleet(10, "{from: 1, to: 6}"), Fleet(10, "{values: [6]}"));
        Assert.True(one["assets.ptg.gas_produced_m3"] < 0.9 * many["assets.ptg.gas_produced_m3"]);
        Near.Equal(
            [2, many["assets.ptg.gas_produced_m3"]],
            [near["best.assets.trucks.trucks"], near["assets.ptg.gas_produced_m3"]]
        );
        Assert.True(Fleet(150, "{from: 1, to: 6}")["best.assets.trucks.trucks"] > 2);
    }

    [Fact]
    public void ForTenSeedsTheSwarmLandsNearAFineGridsBest()
    {
        var grid = Sizer.RunLocally(
            Trucks(
                "size.vary={assets.ptg.capacity: {from: 1 MW, to: 20 MW, step: 0.01 MW}, assets.trucks.trucks: {from: 1, to: 3}}"
            )
        )["objective"];
        var source = Trucks();
        Assert.All(Enumerable.Range(1, 10), seed =>
            Assert.InRange(Sizer.RunLocally(source, seed)["objective"], grid * (1 - 2e-4), grid * (1 + 2e-4))
        );
    }

    private static CaseSource Trucks(params string[] changes) =>
        CaseSource.Open(Places.Reference("cases/ptg-trucks/case.yaml"), changes);
}

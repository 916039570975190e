using IesActors.Studies.Sizing;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

/// <summary>The optimal dispatch under a policy, in sizing, and as a command.</summary>
public sealed class DispatchStudyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // The lake holds 50 MWh. Kept for the last stage, it leaves 20 h × 10 MW × 10 $ + 50 MWh × 50 $.
    [Theory]
    [InlineData("ddp")]
    [InlineData("sddp")]
    public void APolicyKeepsWaterForALaterStage(string method)
    {
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                30,
                $$"""
                town: {type: load, bus: b, demand: 10 MW}
                coal: {type: thermal, bus: b, capacity: 10 MW, cost: {{Prices([
                    .. Enumerable.Range(0, 30).Select(step => step < 20 ? 10.0 : 50),
                ])}} }
                dam: {type: hydro, bus: b, reservoir: lake, capacity: 10 MW, production_ratio: 1 MW/(m3/s)}
                lake: {type: reservoir, max_volume: 0.2 hm3, initial_volume: 0.18 hm3, final_volume: 0 m3}
                """,
                dispatch: "window: 2 h, commit: 1 h",
                more: """
                plan: {stages: 3, blocks: [10 h], from_series: true}
                uncertainty: {none: {applies_to: assets.town.demand, per: stage, factor: {values: [1]}}}
                """
            )
        );
        Child.Ies("plan", path, "--method", method, "--out", _scratch["plan"]).Exits(0);
        Child.Ies("simulate", path, "--policy", _scratch["plan"], "--out", _scratch["run"]).Exits(0);
        Near.Equal(
            [4500, 0],
            [
                ResultFiles.Figure(_scratch["run"], "total_cost"),
                ResultFiles.Figure(_scratch["run"], "policy.extra_cost"),
            ],
            1e-6
        );
    }

    // Each MWh up to the load of 3 earns 40 $ every two hours, for an annuity of 100,000 $.
    [Fact]
    public void SizingJudgesEachDesignByItsSchedule()
    {
        var summary = Sizer.RunLocally(
            Cases.Source(
                Yaml(
                    2,
                    $$"""
                    town: {type: load, bus: b, demand: 3 MW}
                    grid: {type: grid, bus: b, price: {{Prices(10, 50)}}, max_export: 0 MW}
                    ess: {type: battery, bus: b, capacity: 1 MWh, investment: {cells: {cost: 100 $/kWh, life: 1 a, interest: 0 %} } }
                    """,
                    more: "size: {maximize: economics.npv, vary: {assets.ess.capacity: {from: 0 MWh, to: 6 MWh, step: 1 MWh}}}"
                )
            )
        );
        Near.Equal([3, 3 * ((40 * 4380) - 1e5)], [summary["best.assets.ess.capacity_mwh"], summary["objective"]]);
    }

    [Fact]
    public void GrainsAndWorkersChangeNothing()
    {
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                48,
                $$"""
                town: {type: load, bus: b, demand: {values: [2, 5, 9], unit: MW, repeat: true} }
                coal: {type: thermal, bus: a, capacity: 8 MW, cost: 10 $/MWh, ramp_up: 3 MW/h}
                ess: {type: battery, bus: b, capacity: 9 MWh, charge_efficiency: 90 %}
                """,
                "{shortage_cost: 1000 $/MWh, buses: [a, b], lines: {ab: {from: a, to: b, resistance: 0.05 pu, reactance: 0.1 pu, capacity: 7 MVA}}}",
                dispatch: "window: 12 h, commit: 6 h",
                more: "uncertainty: {trips: {applies_to: [assets.coal, power.lines.ab], outage: {time_to_failure: 20 h, repair_time: 2 h}}}"
            )
        );
        string Table(string table, params string[] options)
        {
            Child.Ies(["simulate", path, "--out", _scratch["run"], "--overwrite", .. options]).Exits(0);
            return File.ReadAllText(Path.Combine(_scratch["run"], table));
        }

        var buses = Table("buses.csv");
        Assert.StartsWith("time,bus,vm_pu,va_deg,p_mw,q_mvar,price_per_mwh", buses);
        Assert.Equal(buses, Table("buses.csv", "--hosting", "packed"));
        var scenarios = Table("scenarios.csv", "--scenarios", "6", "--workers", "1");
        Assert.DoesNotContain("failed", scenarios);
        Assert.Equal(scenarios, Table("scenarios.csv", "--scenarios", "6", "--workers", "2"));
    }

    // One window over 2,000 hours with a minimum load and negative prices would search for many minutes.
    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void CtrlCEndsALongWindow(string method)
    {
        var random = new Random(1);
        string Varying(string unit, double low, double high) =>
            Cases.Values(unit, [.. Enumerable.Range(0, 2000).Select(_ => random.Between(low, high))]);

        const string Whole = "window: 2000 h, commit: 2000 h";
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                2000,
                $$"""
                grid: {type: grid, bus: b, max_import: 6 MW, max_export: 3 MW, price: {{Varying("$/MWh", -60, 90)}} }
                wind: {type: wind_farm, bus: b, available: {{Varying("MW", 0, 20)}} }
                store: {type: battery, bus: b, capacity: 20 MWh, max_charge: 7 MW, max_discharge: 7 MW, charge_efficiency: 90 %, strategy: {rule: optimal, {{Whole}} } }
                maker: {type: power_to_gas, bus: b, node: n, capacity: 20 MW, min_load: 70 %, start_up: 2 h, efficiency: 60 %, gas_price: 0.6 $/m3, strategy: {rule: optimal, {{Whole}} } }
                """,
                gas: "{heating_value: 0.01 MWh/m3, nodes: {n: {pressure: 5 bar}}}",
                dispatch: Whole
            )
        );
        using var run = Child.Ies("simulate", path, "--set", $"dispatch.method={method}", "--out", _scratch["run"]);
        run.WaitUntil(child => child.Errors.Contains('%', StringComparison.Ordinal)).Interrupt();
        Assert.Contains("Interrupted", run.Exits(130).Errors);
    }

    [Fact]
    public void TheArgentineYearKeepsItsLimitsAndStaysNearItsPlan()
    {
        Child.Ies("plan", Places.Example("argentina"), "--out", _scratch["plan"]).Exits(0);
        var source = CaseSource.Open(Places.Example("argentina"));
        source.AttachPolicy(Cases.File("policy.json", File.ReadAllText(_scratch["plan/policy.json"])));
        var year = Studies.Simulating.Simulation.RunPacked(
            source.Load(Study.Simulate),
            cancel: TestContext.Current.CancellationToken
        );
        Assert.Empty(year.Warnings);
        Assert.Equal(0, year["policy.hours_past_limits"]);
        Assert.InRange(year["policy.extra_cost"] / year["policy.planned_cost"], 0, 0.03);
    }
}

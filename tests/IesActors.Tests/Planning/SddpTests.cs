using System.Text.Json.Nodes;
using IesActors.Optimization;
using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;
using IesActors.Studies.Scenarios;

namespace IesActors.Tests.Planning;

public sealed class SddpTests : IDisposable
{
    private const string Rain =
        "{applies_to: assets.lake.inflow, per: stage, factor: {values: [0.2, 1, 2], probabilities: [0.3, 0.5, 0.2]}}";
    private const string History =
        "{applies_to: assets.lake.inflow, per: stage, years: [1, 2, 3], autoregressive: true}";
    private static readonly double[][] Years =
    [
        [2, 3, 1, 2],
        [4, 4, 5, 3],
        [6, 8, 6, 7],
    ];
    private static readonly double[] Chances = [0.3, 0.5, 0.2];

    private readonly Scratch _scratch = new();

    private static string Inflows =>
        "year,stage,flow\n"
        + string.Concat(Years.SelectMany((year, y) => year.Select((flow, t) => $"{y + 1},{t + 1},{flow}\n")));

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.4, 1)]
    [InlineData(0.2, 0.5)]
    public void TheBoundIsTheOptimumOfTheWholeTree(double tail, double weight)
    {
        double[] factors = [0.2, 1, 2];
        var summary = Train(Rain, new() { Risk = new(tail, weight) });
        var optimum = WholeTree(Chances, path => Years[1][path.Length - 1] * factors[path[^1]], tail, weight);
        Near.Equal([optimum, optimum], [summary["lower_bound"], summary[tail == 1 ? "total_cost" : "risk.cost"]], 1e-7);
        Assert.Equal(("gap", "whole_tree"), (summary.Texts["stopped"], summary.Texts["cost_from"]));
        Assert.InRange(
            summary["total_cost"],
            summary["statistics.total_cost.ci95_low"] * 0.98,
            summary["statistics.total_cost.ci95_high"] * 1.02
        );
    }

    [Fact]
    public void AnAutoregressiveInflowIsAStateOfTheCuts()
    {
        var model = new Uncertainty(Source(History), Study.Plan).InflowModels["assets.lake.inflow"];
        var optimum = WholeTree(
            [1 / 3.0, 1 / 3.0, 1 / 3.0],
            path => model.Generate([.. path, 0, 0, 0])[path.Length - 1],
            1,
            1
        );
        Near.Equal(optimum, Train(History, new())["lower_bound"], 1e-7);

        // Stage 1's ratios are 0.5, 1, 1.5 and stage 2's are 0.6, 0.8, 1.6, so φ = (0.2 + 0.3) / 0.5 = 1, which is held to 0.99.
        Near.Equal([4, 5, 4, 4], model.Means);
        Near.Equal(0.99, model.Step(1, 0).Slope / (model.Step(1, 0).Constant + model.Step(1, 0).Slope));

        // Stage 3's are 0.25, 1.25, 1.5, so φ = (0.3 − 0.05 + 0.3) / 0.56.
        Near.Equal(0.55 / 0.56, model.Step(2, 1).Slope / (model.Step(2, 1).Constant + model.Step(2, 1).Slope));
    }

    [Fact]
    public void NoScenarioCostsLessThanWithForesight()
    {
        var result = Sddp.RunLocally(Source(Rain), new() { Sddp = new() { Scenarios = 30 } });
        var uncertainty = new Uncertainty(Source(Rain), Study.Plan);
        Assert.All(result.Scenarios.Results, scenario =>
        {
            var foreseen = Planner.RunLocally(
                Source(Rain).Load(Study.Plan, adjustments: uncertainty.Draw(1, scenario.Number)),
                new() { Method = PlanMethod.Direct },
                TestContext.Current.CancellationToken
            );
            Assert.True(scenario.Figures[0] >= foreseen.Summary["total_cost"] - 1e-6);
        });
    }

    [Fact]
    public void ALargeTreeIsJudgedBySimulationAndSaysThatItIsASample()
    {
        var summary = Train(
            "{applies_to: assets.lake.inflow, per: stage, factor: {distribution: lognormal, std: 0.5}}",
            new() { Outcomes = 15 }
        );
        Assert.Equal("scenarios", summary.Texts["cost_from"]);
        Assert.InRange(summary["lower_bound"], summary["total_cost_low"] * 0.99, summary["total_cost_high"] * 1.01);
        Assert.Contains(summary.Warnings, warning => warning.Contains("A sample of 15", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("{applies_to: assets.lake.inflow, factor: {values: [1, 2]}}", "per: stage")]
    [InlineData(
        "{applies_to: assets.lake.inflow, per: stage, factor: {values: [1, 2]}, autocorrelation: 0.5}",
        "autoregressive"
    )]
    [InlineData("{applies_to: assets.coal, outage: {time_to_failure: 9 h, repair_time: 1 h}}", "outage lasts")]
    [InlineData(
        "{applies_to: assets.coal.capacity, per: stage, years: [1, 2, 3], autoregressive: true}",
        "reservoir's inflow"
    )]
    public void DependenceBetweenStagesIsRefused(string source, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Train(source, new())).Message);

    [Fact]
    public void AFinalVolumeThatADroughtCannotReachHasNoSolution()
    {
        var source = Cases.Source(
            Yaml(Rain).Replace("final_volume: 7200", "final_volume: 36000", StringComparison.Ordinal),
            Cases.File("inflows.csv", Inflows)
        );
        Assert.Contains("lake", Assert.Throws<NoSolutionException>(() => Sddp.RunLocally(source, new())).Message);
    }

    [Fact]
    public void SavedCutsResumeTrainingAndRunOnOtherDataWithoutABound()
    {
        _scratch.Write("inflows.csv", Inflows);
        string[] plan = ["plan", _scratch.Write("case.yaml", Yaml(Rain)), "--method", "sddp", "--scenarios", "20"];
        Assert.Contains(
            "iteration_limit",
            Child.Ies([.. plan, "--iterations", "2", "--out", _scratch["first"]]).Exits(0).Errors
        );
        Child.Ies([.. plan, "--policy", _scratch["first"], "--out", _scratch["second"]]).Exits(0);
        double[] factors = [0.2, 1, 2];
        Near.Equal(
            WholeTree(Chances, path => Years[1][path.Length - 1] * factors[path[^1]], 1, 1),
            ResultFiles.Figure(_scratch["second"], "lower_bound"),
            1e-7
        );

        string[] changed = [.. plan, "--policy", _scratch["second"], "--set", "assets.coal.cost=5 $/MWh"];
        Assert.Contains("prove nothing", Child.Ies([.. changed, "--out", _scratch["refused"]]).Exits(2).Errors);
        Assert.Contains(
            "there is no bound",
            Child.Ies([.. changed, "--iterations", "0", "--out", _scratch["third"]]).Exits(0).Errors
        );
        Assert.Contains(
            "damaged",
            Child
                .Ies([
                    .. plan,
                    "--policy",
                    _scratch.Write("policy.json", "{\"format\": 1, \"cuts\": [null]}"),
                    "--out",
                    _scratch["bad"],
                ])
                .Exits(2)
                .Errors
        );
    }

    // In turn: a whole tree; with a risk; with a wide gap; cut short; a sample; a sample with a risk, whose gap is unknown.
    [Theory]
    [InlineData("{values: [0, 1, 2]}", "", "", "gap")]
    [InlineData("{values: [0, 1, 2]}", "--cvar 40%", "", "gap")]
    [InlineData("{values: [0, 1, 2]}", "", "--gap 30%", "gap")]
    [InlineData("{values: [0, 1, 2]}", "", "--iterations 1", "iteration_limit")]
    [InlineData("{distribution: lognormal, std: 0.5}", "--outcomes 30", "", "gap interval")]
    [InlineData("{distribution: lognormal, std: 0.5}", "--outcomes 30 --cvar 40%", "", "no_progress")]
    public void AReloadedPolicyGivesTheResultsOfItsTraining(string factor, string both, string training, string stops)
    {
        static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var file = _scratch.Write("case.yaml", WithTies(factor));
        string[] plan = ["plan", file, "--method", "sddp", "--scenarios", "200", .. Words(both)];
        var trained = Child.Ies([.. plan, .. Words(training), "--out", _scratch["a"]]).Exits(0);
        var reloaded = Child
            .Ies([.. plan, "--policy", _scratch["a"], "--iterations", "0", "--out", _scratch["b"]])
            .Exits(0);
        Assert.All(["scenarios.csv", "bands.csv", "summary.json", "policy.json"], name =>
            Assert.Equal(File.ReadAllText(_scratch[$"a/{name}"]), File.ReadAllText(_scratch[$"b/{name}"]))
        );
        var summary = JsonNode.Parse(File.ReadAllText(_scratch["b/summary.json"]));
        Assert.Contains((string)summary["stopped"], Words(stops));
        Assert.All([trained, reloaded], run =>
            Assert.Equal(stops == "iteration_limit", run.Errors.Contains("shown to be good", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void ScenariosThatMeetTheSameDrawsTakeTheSameDecisions()
    {
        var source = Cases.Source(WithTies("{values: [0, 1, 2]}"));
        var outcomes = new OutcomeSet(source, new Uncertainty(source, Study.Plan), seed: 1, most: 100);
        var byPath = Sddp.RunLocally(source, new())
            .Scenarios.Results.GroupBy(scenario => string.Join(',', outcomes.Scenario(scenario.Number)))
            .ToList();
        Assert.Equal(27, byPath.Count);
        Assert.All(byPath, path => Assert.Single(path.DistinctBy(scenario => scenario.Figures[0])));

        // The 27 paths are equally likely, and the optimum is 25,000 / 3.
        Near.Equal(25_000 / 3.0, byPath.Average(path => path.First().Figures[0]), 1e-7);
    }

    [Fact]
    public void APolicyThatDoesNotSayHowItsTrainingEndedIsJudgedByItsGap()
    {
        string[] plan = ["plan", _scratch.Write("case.yaml", WithTies("{values: [0, 1, 2]}")), "--method", "sddp"];
        Child.Ies([.. plan, "--out", _scratch["a"]]).Exits(0);
        var policy = JsonNode.Parse(File.ReadAllText(_scratch["a/policy.json"])).AsObject();
        Assert.True(policy.Remove("stopped") && policy.Remove("target_gap"));
        var saved = _scratch.Write("policy.json", policy.ToJsonString());
        var run = Child.Ies([.. plan, "--policy", saved, "--iterations", "0", "--out", _scratch["b"]]).Exits(0);
        Assert.DoesNotContain("shown to be good", run.Errors);
    }

    // Water that is kept is often worth just what it saves now, so several decisions are equally cheap.
    private static string WithTies(string factor) =>
        Planned.Yaml(
            3,
            """
            town: {type: load, bus: b, demand: 150 MW}
            lake: {type: reservoir, inflow: 50 m3/h, max_volume: 200 m3, initial_volume: 200 m3}
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 1000 MW, production_ratio: 3600 MW/(m3/s)}
            oil: {type: thermal, bus: b, capacity: 1000 MW, cost: {values: [50, 100, 150], unit: $/MWh}}
            """
        ) + $"\nuncertainty: {{rain: {{applies_to: assets.lake.inflow, per: stage, factor: {factor}}}}}";

    // One m3/s for a stage is 3600 m3, and gives 1 MWh.
    private static string Yaml(string source) =>
        Planned.Yaml(
            4,
            """
            town: {type: load, bus: b, demand: 8 MW}
            coal: {type: thermal, bus: b, capacity: 3 MW, cost: 10 $/MWh}
            oil: {type: thermal, bus: b, capacity: 2 MW, cost: 60 $/MWh}
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 7 MW, production_ratio: 1 MW/(m3/s)}
            lake: {type: reservoir, inflow: {file: inflows.csv, column: flow, unit: m3/s, where: {year: 2}}, max_volume: 36000 m3, initial_volume: 18000 m3, final_volume: 7200 m3}
            """,
            power: "{buses: [b], shortage_cost: 500 $/MWh}"
        ) + $"\nuncertainty: {{s: {source}}}";

    private static CaseSource Source(string source) => Cases.Source(Yaml(source), Cases.File("inflows.csv", Inflows));

    private static Summary Train(string source, SddpOptions options) =>
        Sddp.RunLocally(Source(source), new() { Sddp = options }).Summary;

    // The same system as one program over its whole tree, with CVaR in the form of Rockafellar and Uryasev.
    private static double WholeTree(double[] chances, Func<int[], double> inflow, double tail, double weight)
    {
        var program = new LinearProgram();
        int Column(double lower, double upper, double cost = 0) => program.AddColumn(lower, upper, cost, 1);
        int RiskAfter(int[] path, int level)
        {
            var (risk, threshold) = (Column(0, path.Length == 4 ? 0 : 1e6, path.Length == 0 ? 1 : 0), Column(0, 1e6));
            List<Term> terms = [new(risk, -1), new(threshold, weight)];
            for (var k = 0; k < chances.Length && path.Length < 4; k++)
            {
                var (coal, oil, shortage, hydro, cost, excess) = (
                    Column(0, 3),
                    Column(0, 2),
                    Column(0, 8),
                    Column(0, 7),
                    Column(0, 1e6),
                    Column(0, 1e6)
                );
                var next = Column(path.Length == 3 ? 2 : 0, 10);
                program.AddRow(8, 8, new(coal, 1), new(oil, 1), new(shortage, 1), new(hydro, 1));
                program.AddRow(
                    double.NegativeInfinity,
                    inflow([.. path, k]),
                    new(next, 1),
                    new(hydro, 1),
                    new(level, -1)
                );
                program.AddRow(
                    0,
                    0,
                    new(cost, -1),
                    new(coal, 10),
                    new(oil, 60),
                    new(shortage, 500),
                    new(RiskAfter([.. path, k], next), 1)
                );
                program.AddRow(0, double.PositiveInfinity, new(excess, 1), new(cost, -1), new(threshold, 1));
                terms.AddRange(new Term(cost, (1 - weight) * chances[k]), new Term(excess, weight * chances[k] / tail));
            }

            program.AddRow(0, 0, [.. terms.Where(term => term.Value != 0)]);
            return risk;
        }

        RiskAfter([], Column(5, 5));
        using var solver = new Solver(program);
        Assert.Equal(Outcome.Optimal, solver.Solve());
        return solver.Objective;
    }
}

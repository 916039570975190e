using IesActors.Benchmarks;

// dotnet run -c Release --project tests/IesActors.Benchmarks -- [NAME...]
var benchmarks = new OrderedDictionary<string, Func<Task>>
{
    ["ac"] = Flows.Ac,
    ["batch"] = Flows.Batch,
    ["gas"] = Flows.Gas,
    ["islands"] = Islands.Measure,
    ["beside"] = Islands.Gain,
    ["optimal"] = OptimalFlows.Optimal,
    ["outages"] = OptimalFlows.Outages,
    ["grains"] = Hosting.Grains,
    ["packed"] = Hosting.Packed,
    ["model"] = Models.Measure,
    ["plan"] = Studies.Plan,
    ["ddp"] = PlanWorkers.Gain,
    ["gap"] = Studies.Gap,
    ["window"] = Dispatching.Window,
    ["dispatch"] = Dispatching.Year,
    ["commitment"] = Committing.Search,
    ["fortnight"] = Committing.Fortnight,
    ["split"] = Splitting.Measure,
    ["units"] = Committing.Large,
    ["security"] = Committing.Security,
    ["scenario"] = FanOuts.Scenario,
    ["workers"] = Workers.Gain,
    ["start"] = StartUp.Measure,
    ["year"] = Studies.Year,
    ["size"] = Studies.Size,
    ["expansion"] = Expansion.Whole,
    ["years"] = Expansion.Years,
    ["pypsa"] = Pypsa.Measure,
    ["sddp"] = Stochastic.Convergence,
    ["weekly"] = Stochastic.Weekly,
    ["growth"] = Stochastic.Growth,
    ["input"] = Input.Growth,
    ["limits"] = Input.Refusals,
    ["memory"] = FanOuts.Memory,
    ["silos"] = FanOuts.Silos,
    ["coordinator"] = Coordinating.Measure,
    ["recovery"] = Recovery.Measure,
    ["tracing"] = Tracing.Overhead,
    ["soak"] = FanOuts.Soak,
};
if (args.Except(benchmarks.Keys).Any() || !Directory.Exists(Bench.Reference("cases")))
{
    Console.Error.WriteLine(
        $"Run this from the repository's root, with ../shared beside it. Choose from: {string.Join(", ", benchmarks.Keys)}."
    );
    return 2;
}

// These take ten minutes or more each, so they run only when named.
foreach (var name in args.Length > 0 ? args : benchmarks.Keys.Except(["soak", "split", "recovery"]))
{
    Console.WriteLine($"{name}:");
    await benchmarks[name]();
}

return 0;

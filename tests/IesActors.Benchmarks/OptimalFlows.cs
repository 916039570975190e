using IesActors.Input.Diagnostics;
using IesActors.Input.Files;
using IesActors.Model.Grids;
using IesActors.Networks.Optimal;
using IesActors.Networks.Power;

namespace IesActors.Benchmarks;

internal static class OptimalFlows
{
    private static readonly string File = Bench.Reference("data/power/pglib_opf_case1354_pegase.m");

    /// <summary>The plain flow has its network ordered beforehand. The optimal one starts from the parsed file, and is confirmed.</summary>
    public static async Task Optimal()
    {
        var file = MatpowerCase.Of(DiskFiles.Read(File, new Location("benchmark")));
        var plain = new AcPowerFlow(new PowerNetwork(file.BaseMva, file.Buses, file.Branches), ReactiveLimits.Ignored);
        var injection = file.Injections();
        var iterations = 0;
        void Plain()
        {
            plain.StartFlat();
            plain.Solve(injection);
        }

        void Optimise()
        {
            var problem = new MatpowerProblem(file, isDc: false, loadScale: 1).Problem;
            var optimum = new OptimalPowerFlow(problem, CancellationToken.None).Solve();
            OptimumCheck.Confirm(problem, optimum);
            iterations = optimum.Iterations;
        }

        var flow = await Bench.Hot(Plain);
        var optimal = await Bench.Median(5, Optimise);
        Bench.Show(
            "a plain AC flow of pglib_opf_case1354_pegase",
            $"{1000 * flow:F2} ms, {plain.Iterations} iterations"
        );
        Bench.Show("its optimal flow", $"{optimal:F2} s, {iterations} iterations, or {optimal / flow:F0} plain flows");
    }

    public static async Task Outages()
    {
        async Task<double> Screen(int workers) =>
            (await Bench.Ies(["flow", File, "--n-1", "--workers", $"{workers}"])).Seconds;
        var seconds = await Bench.InTurns(3, () => Screen(1), () => Screen(2));
        Bench.Show(
            "ies flow --n-1 of pglib_opf_case1354_pegase",
            $"{seconds[0]:F1} s with one worker, {seconds[1]:F1} s with two"
        );
    }
}

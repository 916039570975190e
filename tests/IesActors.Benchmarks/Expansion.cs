using IesActors.Model.Cases;
using IesActors.Optimization;
using IesActors.Studies.Sizing;
using IesActors.Studies.Sizing.Optimal;

namespace IesActors.Benchmarks;

internal static class Expansion
{
    // Synthetic weather years: the year's wind and sun, scaled anew for each day.
    public const string Weather =
        "uncertainty={wind: {applies_to: assets.wind.capacity_factor, per: day, factor: {values: [0.6, 0.8, 1]}}, "
        + "sun: {applies_to: assets.sun.capacity_factor, per: day, factor: {values: [0.8, 0.9, 1]}}}";

    private static readonly string[] Methods = ["simplex", "ipm"];

    private static string Path => Bench.Reference("cases/expansion/case.yaml");

    public static async Task Whole()
    {
        var ours = await Show("`expansion` on two workers, whole process");
        foreach (var method in Methods)
        {
            using var solver = new Solver(
                OptimalSizer.ProgramOf(new SizingProblem(CaseSource.Open(Path), scenarios: 0), seed: 1).Program
            );
            solver.Set("solver", method);
            var seconds = await Bench.Seconds(() => Task.Run(() => solver.Solve()));
            Bench.Show(
                $"  HiGHS on the whole program, {method}",
                $"{seconds:F0} s for {solver.Objective:N0} $: {seconds / ours:F1} times as long"
            );
        }
    }

    public static async Task Years()
    {
        var one = await Show("`expansion` with one drawn year", "--set", Weather, "--scenarios", "1");
        var ten = await Show("  with ten", "--set", Weather, "--scenarios", "10");
        Bench.Show("  ten against one", $"{ten / one:F1} times");
    }

    private static async Task<double> Show(string what, params string[] options)
    {
        var result = "";
        var (seconds, megabytes) = await Bench.Ies(["size", Path, "--workers", "2", .. options], folder =>
            result = $"{Bench.Figure(folder, "objective"):N0} $, in {Bench.Figure(folder, "blocks")} blocks"
        );
        Bench.Show(what, $"{seconds:F1} s, {megabytes:F0} MB, {result}");
        return seconds;
    }
}

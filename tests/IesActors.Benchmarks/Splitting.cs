namespace IesActors.Benchmarks;

/// <summary>RTS-GMLC with commitment: unsplit, and split over one and over two silos of one worker each.</summary>
/// <remarks>
/// IES_SPLIT_START and IES_SPLIT_DAYS choose the period, and IES_SPLIT_PART the days of a part. The default is July in four parts.
/// IES_SPLIT_RUNS names the runs to make, of "unsplit one two".
/// </remarks>
internal static class Splitting
{
    public static Task Measure() => FanOuts.WithRedis((address, _) => Measure(address));

    private static string Setting(string name, string otherwise) =>
        Environment.GetEnvironmentVariable($"IES_SPLIT_{name}") ?? otherwise;

    private static async Task Measure(string address)
    {
        var start = Setting("START", "2020-07-01");
        var days = int.Parse(Setting("DAYS", "31"));
        var split = $"dispatch.split={Setting("PART", days > 90 ? "30.5" : "8")} d";
        var runs = Setting("RUNS", "unsplit one two").Split(' ');
        async Task<(double Seconds, double Cost)> Run(string name, string what, params string[] changes)
        {
            if (!runs.Contains(name))
            {
                return (double.NaN, double.NaN);
            }

            string[] sets = [$"time.start={start}T00:00", $"time.steps={24 * days}", .. changes];
            var cost = 0.0;
            var gap = 0.0;
            var (seconds, _) = await Bench.Ies(
                [
                    "simulate",
                    Bench.Reference("data/rts-gmlc/RTS_Data"),
                    "--cluster",
                    address,
                    .. sets.SelectMany(set => new[] { "--set", set }),
                ],
                folder =>
                {
                    cost = Bench.Figure(folder, "total_cost");
                    gap = Bench.Figure(folder, "gap");
                }
            );
            Bench.Show(what, $"{seconds:F0} s for {cost:N0} $, worst gap {100 * gap:F2} %");
            return (seconds, cost);
        }

        using var first = await FanOuts.Silo(address);
        var unsplit = await Run("unsplit", $"{days} days from {start}, unsplit");
        var one = await Run("one", $"{split}, on one silo", split);
        using var second = await FanOuts.Silo(address);
        var two = await Run("two", $"{split}, on two silos", split);
        Bench.Show(
            "two silos beside one; beside the unsplit run",
            $"{one.Seconds / two.Seconds:F2}; {unsplit.Seconds / two.Seconds:F2} times"
        );
        Bench.Show("the split run's cost above the unsplit", $"{100 * ((two.Cost / unsplit.Cost) - 1):F3} %");
        Bench.Show("the silos' peak memory", $"{first.PeakBytes() / 1e6:F0} and {second.PeakBytes() / 1e6:F0} MB");
    }
}

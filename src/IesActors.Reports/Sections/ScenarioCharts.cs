using IesActors.Studies.Scenarios;
using RunningStatistics = MathNet.Numerics.Statistics.RunningStatistics;

namespace IesActors.Reports.Sections;

internal static class ScenarioCharts
{
    private const int MostBands = 12;
    private static readonly string[] Percentiles = ["p5", "p25", "p50", "p75", "p95"];
    private static readonly string[] ShownIfAny = ["power.unserved_mwh", "gas.shortage_m3", "costs.breach_penalty"];

    public static IEnumerable<Chart> Of(RunFiles files, string main)
    {
        var samples = ShownIfAny
            .Prepend(main)
            .Distinct()
            .Intersect(files.Header("scenarios"))
            .ToDictionary(figure => figure, _ => new List<double>());
        files.Scan("scenarios", row =>
        {
            foreach (var (figure, sample) in samples)
            {
                sample.AddRange(row.Number(figure) is var value && double.IsFinite(value) ? [value] : []);
            }
        });
        return
        [
            .. OperationCharts.Bounds(files),
            .. samples
                .Where(sample => sample.Key == main || sample.Value.Any(value => value > 0))
                .Select(sample => Distribution(sample.Key, Histogram.Of(sample.Value))),
            Convergence(main, samples.GetValueOrDefault(main, [])),
            .. files
                .Rows("bands")
                .GroupBy(row => row["series"])
                .Where(band => band.Any(row => row["p5"] != row["p95"]))
                .Take(MostBands)
                .Select(Band),
        ];
    }

    public static Chart Distribution(string figure, Histogram histogram) =>
        new($"Distribution of {figure}", ChartKind.Bar, figure, "scenarios", [new("scenarios", histogram.Counts)])
        {
            X = histogram.Centres,
        };

    private static Chart Convergence(string figure, List<double> sample)
    {
        var (running, points) = (new RunningStatistics(), new List<(double Count, double Mean, double Margin)>());
        foreach (var value in sample)
        {
            running.Push(value);
            if (
                running.Count >= Math.Min(10, sample.Count)
                && (sample.Count - running.Count) % ((sample.Count / 300) + 1) == 0
            )
            {
                points.Add((running.Count, running.Mean, Statistics.Margin(running.StandardDeviation, running.Count)));
            }
        }

        ChartSeries Line(string name, int side) =>
            new(name, [.. points.Select(point => point.Mean + (side == 0 ? 0 : side * point.Margin))]);
        return new(
            "Convergence of the mean",
            ChartKind.Band,
            "scenarios",
            figure,
            [Line("95 % low", -1), Line("mean", 0), Line("95 % high", 1)]
        )
        {
            X = [.. points.Select(point => point.Count)],
        };
    }

    private static Chart Band(IGrouping<string, Dictionary<string, string>> rows)
    {
        var isTime = rows.First().ContainsKey("time");
        return new(
            rows.Key,
            ChartKind.Band,
            isTime ? "time" : "stage",
            rows.Key[(rows.Key.LastIndexOf('.') + 1)..],
            [.. Percentiles.Select(name => new ChartSeries(name, RunFiles.Numbers(rows, name)))]
        )
        {
            X = isTime ? [.. rows.Select(row => Periods.Clock(row["time"]))] : RunFiles.Numbers(rows, "stage"),
            IsTime = isTime,
            Note =
                $"The median, and the 25–75 % and 5–95 % ranges, of the first {ScenarioBatch.Traced} scenarios at most.",
        };
    }
}

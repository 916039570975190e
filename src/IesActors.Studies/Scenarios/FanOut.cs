using IesActors.Studies.Sizing;
using RunningStatistics = MathNet.Numerics.Statistics.RunningStatistics;

namespace IesActors.Studies.Scenarios;

/// <summary>Precision is the half-width of the main figure's confidence interval, as a share of its mean, at which to stop early.</summary>
internal sealed record ScenarioOptions(
    int Count,
    double? Precision = null,
    string? MainFigure = null,
    bool WritesParquet = false
)
{
    public const int MostScenarios = 10_000_000;
}

/// <summary>Takes the scenarios of a run in their order, says when there are enough, and sums them up.</summary>
internal sealed class FanOut(Case baseline, ScenarioOptions options)
{
    // Stopping is judged at fixed counts, so that it does not depend on how the work was divided.
    private const int CheckEvery = 50;
    private const int MostInHistogram = 20_000;

    private readonly List<double[]> _figures = [];
    private readonly Dictionary<string, List<double[]>> _traces = [];
    private readonly RunningStatistics _main = new();
    private readonly List<double> _shown = [];
    private readonly List<int> _failed = [];
    private string? _firstFailure;
    private bool _precise;

    public string[] Keys { get; private set; } = [];

    public int Count => _figures.Count;

    public bool IsComplete => _precise || Count == options.Count;

    public string MainFigure { get; } =
        options.MainFigure
        ?? (
            !baseline.IsStepped ? "total_cost"
            : Objective.PaysForFuelOrShortage(baseline) ? Objective.SystemProfit
            : Objective.PaperProfit
        );

    public Progress Progress =>
        new(
            (double)Count / options.Count,
            $"scenario {Count} of {options.Count}{(_failed.Count > 0 ? $", {_failed.Count} failed" : "")}, mean {_main.Mean:N0}"
        )
        {
            Figure = MainFigure,
            Histogram = Histogram.Of(_shown),
        };

    /// <summary>Returns the part of the batch that was still needed.</summary>
    public ScenarioBatch Take(ScenarioBatch batch)
    {
        (Keys, var main, var taken) = (batch.Keys, Array.IndexOf(batch.Keys, MainFigure), 0);
        for (; taken < batch.Results.Length && !IsComplete; taken++)
        {
            var result = batch.Results[taken];
            _figures.Add(result.Figures);
            _firstFailure ??= result.Failure;
            _failed.AddRange(result.Failure is null ? [] : [result.Number]);
            _main.PushRange(result.Figures.Skip(main).Take(1).Where(double.IsFinite));
            _shown.AddRange(
                result.Figures.Skip(main).Take(_shown.Count < MostInHistogram ? 1 : 0).Where(double.IsFinite)
            );
            foreach (var trace in result.Traces ?? [])
            {
                (_traces.TryGetValue(trace.Name, out var known) ? known : _traces[trace.Name] = []).Add(trace.Values);
            }

            _precise =
                options.Precision is { } precision
                && Count % CheckEvery == 0
                && Statistics.Margin(_main.StandardDeviation, _main.Count) <= precision * Math.Abs(_main.Mean);
        }

        return batch with
        {
            Results = batch.Results[..taken],
        };
    }

    /// <exception cref="NoSolutionException">Every scenario failed.</exception>
    public Summary Summarise(long seed)
    {
        if (_failed.Count == Count)
        {
            throw new NoSolutionException($"All {Count} scenarios failed. The first: {_firstFailure}");
        }

        var summary = Summary.Of(baseline.IsStepped ? "simulate" : "plan", baseline.Name);
        (summary.Texts["main_figure"], summary.Texts["stopped"]) = (MainFigure, _precise ? "precision" : "count");
        (summary["scenarios"], summary["failed"], summary["seed"]) = (Count, _failed.Count, seed);
        AddStatistics(summary, Keys, _figures);
        foreach (
            var (carrier, amount) in new[] { ("power", "unserved_mwh"), ("gas", "shortage_m3") }.Where(entry =>
                Keys.Contains($"{entry.Item1}.shortage_hours")
            )
        )
        {
            var hours = Array.IndexOf(Keys, $"{carrier}.shortage_hours");
            summary[$"reliability.{carrier}.loss_of_load_hours"] = summary[$"statistics.{carrier}.shortage_hours.mean"];
            summary[$"reliability.{carrier}.expected_{amount}"] = summary[$"statistics.{carrier}.{amount}.mean"];
            summary[$"reliability.{carrier}.shortage_probability"] =
                (double)_figures.Count(figures => figures[hours] > 0) / (Count - _failed.Count);
        }

        // The places' shortages are of different carriers, and only their costs add up.
        if (baseline.Places.Count > 0 && Array.IndexOf(Keys, "costs.carrier_shortage") is >= 0 and var cost)
        {
            summary["reliability.places.expected_shortage_cost"] = summary["statistics.costs.carrier_shortage.mean"];
            summary["reliability.places.shortage_probability"] =
                (double)_figures.Count(figures => figures[cost] > 1e-6) / (Count - _failed.Count);
        }

        if (_failed.Count > 0)
        {
            summary.Warnings.Add(
                $"{_failed.Count} of {Count} scenarios failed ({Listing.Few(_failed.Select(number => $"{number}"))}) and are left out of the statistics, "
                    + $"which may flatter them. The first: {_firstFailure}"
            );
        }

        if (options.Precision is not null && !_precise)
        {
            summary.Warnings.Add(
                $"{Count} scenarios do not reach the precision asked for. Allow more with --scenarios."
            );
        }

        summary.Tables.Add(Bands());
        return summary;
    }

    public static void AddStatistics(Summary summary, string[] keys, IReadOnlyList<double[]> figures)
    {
        foreach (var (i, key) in keys.Index())
        {
            foreach (var (name, value) in Statistics.Names.Zip(Statistics.Of(figures.Select(row => row[i]))))
            {
                summary[$"statistics.{key}.{name}"] = value;
            }
        }
    }

    private SmallTable Bands()
    {
        double[] shares = [0.05, 0.25, 0.5, 0.75, 0.95];
        var table = new SmallTable(
            "bands.csv",
            ["series", baseline.IsStepped ? "time" : "stage", "mean", .. shares.Select(share => $"p{100 * share:F0}")],
            []
        );
        foreach (var (name, paths) in _traces)
        {
            for (var point = 0; point < paths[0].Length; point++)
            {
                var sorted = paths.Select(path => path[point]).Order().ToArray();
                var when = baseline.IsStepped
                    ? baseline.Horizon.Describe(point * ScenarioRunner.StepsPerPoint(baseline.Horizon))
                    : $"{point + 1}";
                table.Rows.Add(
                    new([name, when], [sorted.Average(), .. shares.Select(share => Statistics.Quantile(sorted, share))])
                );
            }
        }

        return table;
    }
}

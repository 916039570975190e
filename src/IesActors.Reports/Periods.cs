using System.Globalization;
using System.Runtime.InteropServices;

namespace IesActors.Reports;

/// <summary>Columns of a table over its periods: of the first few elements, and the sum, lowest and highest of all.</summary>
internal sealed class Periods
{
    private const int MostNamed = 8;
    private const int MostPoints = 3000;

    private readonly Dictionary<string, Gathered> _columns = [];

    /// <summary>Reads the columns that the table has, in one pass.</summary>
    public Periods(RunFiles files, string table, params string[] columns)
    {
        var header = files.Header(table);
        var periodColumns = header.TakeWhile(name => name is "time" or "stage" or "block").Count();
        var nameColumn = Array.FindIndex(header, name =>
            name
                is "asset"
                    or "bus"
                    or "node"
                    or "branch"
                    or "pipe"
                    or "compressor"
                    or "regulator"
                    or "valve"
                    or "place"
        );
        var wanted = columns
            .Where(header.Contains)
            .Select(column => (Index: Array.IndexOf(header, column), Into: _columns[column] = new Gathered()))
            .ToArray();
        var (first, second, element) = ("", "", 0);
        IsTime = header is ["time", ..];
        files.Scan(wanted.Length > 0 ? table : "", row =>
        {
            if (
                X.Count == 0
                || (periodColumns > 0 && !row.Holds(0, first))
                || (periodColumns > 1 && !row.Holds(1, second))
            )
            {
                (first, second, element) = (row.Text(0), periodColumns > 1 ? row.Text(1) : "", 0);
                X.Add(IsTime ? Clock(first) : X.Count + 1);
                Labels.AddRange(IsTime ? [] : [periodColumns > 1 ? $"{first}.{second}" : first]);
            }

            if (X.Count == 1)
            {
                Names.Add(nameColumn < 0 ? table : row.Text(nameColumn));
            }

            foreach (var (index, into) in wanted)
            {
                into.Add(element, row.Number(index), X.Count == 1);
            }

            element++;
        });
        XLabel =
            IsTime ? "time"
            : periodColumns > 1 ? "stage.block"
            : "stage";
    }

    public bool IsTime { get; }

    public string XLabel { get; }

    public List<double> X { get; } = [];

    public List<string> Labels { get; } = [];

    public List<string> Names { get; } = [];

    public bool Has(string column) => _columns.ContainsKey(column);

    /// <summary>A time stamp in milliseconds of its own clock, so that a page shows it the same in every zone.</summary>
    public static double Clock(string stamp) =>
        (DateTimeOffset.Parse(stamp, CultureInfo.InvariantCulture).DateTime - DateTime.UnixEpoch).TotalMilliseconds;

    public ChartSeries[] Sum(string column, string name, double sign = 1) =>
        _columns.TryGetValue(column, out var gathered) && gathered.Sum.Any(value => Math.Abs(value) > 1e-7)
            ? [new(name, [.. gathered.Sum.Select(value => sign * value)])]
            : [];

    /// <summary>Each element if they are few, and else the lowest and highest of them.</summary>
    public ChartSeries[] Each(string column, string suffix = "")
    {
        ChartSeries[] series =
            !_columns.TryGetValue(column, out var gathered) ? []
            : Names.Count <= MostNamed
                ? [.. gathered.Named.Select((values, i) => new ChartSeries(Names[i] + suffix, [.. values]))]
            :
            [
                new($"highest of {Names.Count}{suffix}", [.. gathered.High]),
                new($"lowest of {Names.Count}{suffix}", [.. gathered.Low]),
            ];
        return [.. series.Where(line => line.Y.Any(double.IsFinite))];
    }

    /// <summary>The highest value of each element.</summary>
    public double[] Peaks(string column) =>
        [.. _columns.GetValueOrDefault(column)?.Peak ?? Names.Select(_ => double.NaN)];

    /// <summary>Nothing if there are no series. A long run keeps, in each stretch, the steps at which any series is lowest or highest.</summary>
    public IEnumerable<Chart> Chart(string title, ChartKind kind, string unit, params ChartSeries[] series)
    {
        if (series.Length == 0)
        {
            yield break;
        }

        var stretch = (int)Math.Ceiling(X.Count * 2.0 * series.Length / MostPoints);
        int[] kept =
            X.Count <= MostPoints
                ? [.. Enumerable.Range(0, X.Count)]
                :
                [
                    .. Enumerable
                        .Range(0, X.Count)
                        .Chunk(stretch)
                        .SelectMany(steps => series.SelectMany(line => Extremes(steps, line.Y)))
                        .Append(0)
                        .Append(X.Count - 1)
                        .Distinct()
                        .Order(),
                ];
        yield return new(
            title,
            kind,
            XLabel,
            unit,
            [.. series.Select(line => line with { Y = Array.ConvertAll(kept, step => line.Y[step]) })]
        )
        {
            X = IsTime ? Array.ConvertAll(kept, step => X[step]) : null,
            Categories = IsTime ? null : Array.ConvertAll(kept, step => Labels[step]),
            IsTime = IsTime,
            Note =
                kept.Length < X.Count
                    ? $"{kept.Length:N0} of {X.Count:N0} steps, chosen to keep the peaks and troughs. The tables have them all."
                    : null,
        };
    }

    private static int[] Extremes(int[] steps, double[] values)
    {
        var (low, high) = (steps[0], steps[0]);
        foreach (var step in steps)
        {
            (low, high) = (
                values[step] < values[low] || double.IsNaN(values[low]) ? step : low,
                values[step] > values[high] || double.IsNaN(values[high]) ? step : high
            );
        }

        return [low, high];
    }

    private sealed class Gathered
    {
        public List<double> Sum { get; } = [];

        public List<double> Low { get; } = [];

        public List<double> High { get; } = [];

        public List<double> Peak { get; } = [];

        public List<List<double>> Named { get; } = [];

        public void Add(int element, double value, bool isFirstPeriod)
        {
            if (element == 0)
            {
                Sum.Add(0);
                Low.Add(double.NaN);
                High.Add(double.NaN);
            }

            if (isFirstPeriod)
            {
                Peak.Add(double.NaN);
                Named.AddRange(
                    element < MostNamed
                        ?
                        [
                            [],
                        ]
                        : []
                );
            }

            CollectionsMarshal.AsSpan(Sum)[^1] += double.IsNaN(value) ? 0 : value;
            (Low[^1], High[^1]) = (double.MinNumber(Low[^1], value), double.MaxNumber(High[^1], value));
            Peak[element] =
                element < Peak.Count ? double.MaxNumber(Peak[element], value) : throw new InvalidDataException();
            Named.ElementAtOrDefault(element)?.Add(value);
        }
    }
}

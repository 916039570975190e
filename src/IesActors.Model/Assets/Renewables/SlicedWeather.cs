using IesActors.Input.Documents;
using IesActors.Model.Assets.Renewables;

namespace IesActors.Model.Assets.Renewables;

/// <summary>
/// Reads a farm's weather once more, by slice. Its keys hold means over steps or blocks, from which no yield follows: the power
/// at the mean wind is not the mean power. A year stands for the data of that year, and null for the case's own.
/// </summary>
internal sealed class SlicedWeather(RenewableFarm farm, Binder binder, StepHorizon steps, int slicesPerStep)
{
    // Irregular stamps would otherwise ask for slices of a second or less.
    private const int MostSlicesPerRow = 4;

    public PeriodSlices Periods { get; } = new(binder.Horizon!, slicesPerStep);

    /// <summary>
    /// Each period's mean of the power that follows from some keys, less outages. It is worked out for each row of the data,
    /// however long the steps or blocks are. <paramref name="power"/> gets the series of those keys that the farm has.
    /// </summary>
    public static Series? MeanPower(
        RenewableFarm farm,
        Binder binder,
        string[] keys,
        Func<Dictionary<string, Series>, Series> power
    ) =>
        binder.Problems.Try(() =>
        {
            var given = KeyInfo
                .Of(farm.GetType())
                .Where(key => keys.Contains(key.Name) && key.Property.GetValue(farm) is Series)
                .ToDictionary(key => key.Name, key => (Series)key.Property.GetValue(farm)!);
            var steps = binder.Horizon as StepHorizon ?? (binder.Horizon as StageHorizon)?.Chronology?.Steps;
            var slicesPerStep = steps is null ? 1 : SlicesToFit(farm, binder, steps, given.Keys);
            if (steps is null || (binder.Horizon is StepHorizon && slicesPerStep == 1))
            {
                return InService(farm, binder, power(given));
            }

            var sliced = new SlicedWeather(farm, binder, steps, slicesPerStep);
            var byMember = power(given.Keys.ToDictionary(key => key, key => new Series(sliced.Read(key))));
            return InService(farm, binder, new Series(sliced.Periods.Means(member => byMember[member])));
        });

    /// <summary>An outage takes away output, not wind or light.</summary>
    public static Series InService(RenewableFarm farm, Binder binder, Series power) =>
        binder.Adjustments?.Perturbations.GetValueOrDefault(farm.Path)?.Invoke(power, null) ?? power;

    /// <summary>Null unless the key holds a series.</summary>
    public static SeriesEntry? EntryOf(RenewableFarm farm, string key, Binder binder) =>
        binder.Bind<SeriesEntry>(farm.Source[key] as MapNode, Binder.Join(farm.Path, key));

    public static Func<int, T> Remembered<T>(Func<int, T> read)
    {
        var known = new Dictionary<int, T>();
        return year =>
        {
            if (!known.TryGetValue(year, out var value))
            {
                value = read(year);
                known[year] = value;
            }

            return value;
        };
    }

    public SeriesEntry? Entry(string key, int? year)
    {
        var entry = EntryOf(farm, key, binder);
        return year is { } drawn && entry?.File is not null ? entry.OfYear(drawn, steps) : entry;
    }

    /// <summary>Values without stamps belong to the run's steps, and hold through each.</summary>
    public double[] BySlice(string key, int? year)
    {
        var entry = Entry(key, year);
        var declared = Array.Find(KeyInfo.Of(farm.GetType()), info => info.Name == key)!.Declaration;
        var slices = new StepHorizon(
            steps.Start,
            TimeSpan.FromTicks(steps.Step.Ticks / slicesPerStep),
            steps.Steps * slicesPerStep
        );

        // A file's only row lasts for one step, however long that is.
        var bySlice =
            entry?.Time is not null && (steps.Steps > 1 || binder.SeriesFiles.RowEdges(entry, steps).Length > 2);

        // It makes no draws, and its warnings were given when the keys were first read.
        var reader = new Binder(binder.Problems, binder.SeriesFiles) { Horizon = bySlice ? slices : steps };
        var series = entry?.Read(reader, declared)
            ?? (Series)reader.Value(typeof(Series), declared, farm.Source[key]!, Binder.Join(farm.Path, key))!;
        var values = new double[slices.Steps];
        var held = bySlice ? 1 : slicesPerStep;
        for (var slice = 0; slice < values.Length; slice++)
        {
            values[slice] = series[slice / held];
        }

        return values;
    }

    public Perturbation? DrawOf(string key) =>
        binder.Adjustments?.Perturbations.GetValueOrDefault(Binder.Join(farm.Path, key));

    /// <summary>A key's value in each member of <see cref="Periods"/>, as the scenario has drawn it.</summary>
    public double[] Read(string key) => Drawn(key, BySlice(key, year: null), Remembered(year => BySlice(key, year)));

    public double[] Drawn(string key, double[] bySlice, Func<int, double[]> ofYear)
    {
        var draw = DrawOf(key);
        return Periods.Draw(bySlice, draw, draw is not null && Entry(key, null)?.File is not null ? ofYear : null);
    }

    // The fewest equal slices of a step that leave no row's edge inside a slice.
    private static int SlicesToFit(RenewableFarm farm, Binder binder, StepHorizon steps, IEnumerable<string> keys)
    {
        var slice = steps.Step.Ticks;
        var edgesInRun = 0L;
        foreach (var key in keys)
        {
            if (EntryOf(farm, key, binder) is not { Time: not null } entry)
            {
                continue;
            }

            foreach (var edge in binder.SeriesFiles.RowEdges(entry, steps))
            {
                var offset = edge - steps.Start.UtcTicks;
                if (offset > 0 && offset < steps.Steps * steps.Step.Ticks)
                {
                    edgesInRun++;
                    slice = offset % slice == 0 ? slice : MathNet.Numerics.Euclid.GreatestCommonDivisor(slice, offset);
                }
            }
        }

        var count = Math.Min(steps.Step.Ticks / slice, (MostSlicesPerRow * edgesInRun / steps.Steps) + 1);
        while (steps.Step.Ticks % count != 0)
        {
            count--;
        }

        return (int)count;
    }
}

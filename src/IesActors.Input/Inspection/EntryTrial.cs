using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Time;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;

namespace IesActors.Input.Inspection;

/// <summary>What a case gets from an entry as it is printed.</summary>
/// <param name="SpanShare">The share of the file's time that the steps cover, if the rows have stamps.</param>
internal sealed record EntryTrial(int RowsUsed, int RowsInFiles, double? SpanShare, int Steps, string[] Doubts)
{
    /// <summary>The entry as a case would hold it after pasting.</summary>
    public static Node Pasted(MapNode entry, Problems problems) =>
        YamlReader.ReadValue(YamlWriter.Write(entry, inline: true), entry.Where, problems);

    /// <summary>Null if the keys are wrong; the binder then has the problems.</summary>
    /// <exception cref="InputException">The file cannot be read with them.</exception>
    public static EntryTrial? Of(MapNode keys, Coverage? coverage, Binder binder)
    {
        if (binder.Bind<SeriesEntry>(Pasted(keys, binder.Problems), "series") is not { } entry)
        {
            return null;
        }

        CheckUnit(entry);
        var parts = binder.SeriesFiles.Use(entry, allColumns: true, read => read);
        var used = coverage?.RowsWithValues ?? parts.Sum(part => part.Rows.Count);
        var steps = coverage?.Steps ?? new StepHorizon(DateTimeOffset.UnixEpoch, TimeSpan.FromHours(1), used);
        var doubts = binder.SeriesFiles.Read(entry, steps, perHour: false).Doubts;
        double? share = coverage is null
            ? null
            : steps.Step * steps.Steps / (coverage.SpanWithBlanks + SpanLeftOut(keys, entry, parts, binder));
        return new(used, parts.Sum(part => part.Table.Rows.Count), share, steps.Steps, doubts);
    }

    private static void CheckUnit(SeriesEntry entry)
    {
        try
        {
            UnitParser.Parse(entry.Unit == EntryGuess.UnknownUnit ? "" : entry.Unit);
        }
        catch (FormatException error)
        {
            throw entry.Fault("unit", error.Message);
        }
    }

    // How far the rows that 'where' drops reach beyond those that it keeps. Those rows need not be readable.
    private static TimeSpan SpanLeftOut(MapNode keys, SeriesEntry entry, List<SeriesRows> kept, Binder binder)
    {
        if (
            entry.Filter is null
            || entry.TypicalYear
            || binder.Bind<SeriesEntry>(keys.Without("where"), "series") is not { } whole
        )
        {
            return TimeSpan.Zero;
        }

        return new Problems().Try(() =>
        {
            var all = binder.SeriesFiles.Use(whole, allColumns: true, read => read);
            var order = entry.DateOrder ?? DateOrders.Judge(all);
            return Reach(all, order) - Reach(kept, order);
        });
    }

    private static TimeSpan Reach(List<SeriesRows> parts, DateOrder order)
    {
        var times = parts.SelectMany(part => part.Times).Select(time => time.Start.Local(order)).ToList();
        return times.Max() - times.Min() ?? TimeSpan.Zero;
    }
}

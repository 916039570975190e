using IesActors.Input.Binding;
using IesActors.Input.Documents;

namespace IesActors.Studies.Sizing;

/// <summary>Reads the ends of many ranges in two loads of the case, where each range by itself would take two.</summary>
internal sealed class RangeEnds
{
    private readonly Dictionary<(string Path, Node End), Observation?> _found = [];

    /// <param name="ranges">Each is named by its path.</param>
    /// <param name="source">The case.</param>
    /// <param name="study">What it is read for.</param>
    public RangeEnds(IEnumerable<RangeSettings> ranges, CaseSource source, Study study)
    {
        // The gas's heating value and density change what other numbers mean, so those are not moved with the rest.
        var together = ranges
            .Where(range => range is { From: not null, To: not null, Name: not ("gas.heating_value" or "gas.density") })
            .ToList();
        if (together.Count > 1)
        {
            Read(together.ConvertAll(range => (range.Name, range.From!)), source, study);
            Read(together.ConvertAll(range => (range.Name, range.To!)), source, study);
        }
    }

    /// <summary>Null if it was not read. A load with that value alone then finds it, or says what is wrong.</summary>
    public Observation? At(string path, Node end) => _found.GetValueOrDefault((path, end));

    private void Read(List<(string Path, Node End)> ends, CaseSource source, Study study)
    {
        var probe = new Adjustments();
        ends.ForEach(end => probe.Watched[end.Path] = null);
        MapNode Moved() =>
            ends.Aggregate(source.Document, (document, end) => NodePath.Set(document, end.Path, end.End));

        new Problems().Try(() => source.Load(study, Moved(), probe));
        ends.ForEach(end => _found[end] = probe.Watched[end.Path]);
    }
}

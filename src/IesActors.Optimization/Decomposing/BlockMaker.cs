namespace IesActors.Optimization.Decomposing;

/// <summary>Copies one block out of a split program.</summary>
internal sealed class BlockMaker
{
    private readonly Split _split;
    private readonly Dictionary<int, int> _placeOfOwn = [];
    private readonly OrderedDictionary<int, int> _placeOfShared = [];
    private readonly List<int> _rows = [];
    private readonly List<Entry> _entries = [];
    private readonly List<Entry> _rowLinks = [];
    private readonly List<LinkedBound> _bounds = [];
    private readonly List<Entry> _boundLinks = [];
    private readonly List<BreakableRow> _breakable = [];

    private BlockMaker(Split split) => _split = split;

    public static PlacedBlock Make(Split split, int index)
    {
        var (columns, rows) = split.Parts[index];
        var maker = new BlockMaker(split);
        columns.ForEach(column => maker._placeOfOwn[column] = maker._placeOfOwn.Count);
        rows.ForEach(maker.Add);
        var block = new Block(
            [.. columns.Select(column => split.Whole.Columns[column])],
            [.. maker._rows.Select(row => split.Whole.Rows[row])],
            [.. maker._entries],
            [.. maker._rowLinks],
            [.. maker._bounds],
            [.. maker._boundLinks],
            [.. maker._breakable]
        );
        return new(block, [.. columns], [.. maker._rows], [.. maker._placeOfShared.Keys]);
    }

    private void Add(int row)
    {
        var own = new List<Term>();
        var shared = new List<Term>();
        var unit = 0.0;
        foreach (var term in _split.Matrix.TermsOf(row))
        {
            unit = Math.Max(unit, Math.Abs(term.Value) * _split.Whole.Columns[term.Column].Unit);
            if (_split.PlaceInMaster(term.Column) is >= 0 and var inMaster)
            {
                _placeOfShared.TryAdd(inMaster, _placeOfShared.Count);
                shared.Add(term with { Column = _placeOfShared[inMaster] });
            }
            else
            {
                own.Add(term with { Column = _placeOfOwn[term.Column] });
            }
        }

        var isSoft = _split.Labels.Penalties.TryGetValue(row, out var penalty);
        if (own is [var only] && shared.Count > 0 && !isSoft)
        {
            var one = _split.Whole.Rows[row].Lower / only.Value;
            var other = _split.Whole.Rows[row].Upper / only.Value;
            _boundLinks.AddRange(shared.Select(term => new Entry(_bounds.Count, term.Column, term.Value / only.Value)));
            _bounds.Add(new(only.Column, new(Math.Min(one, other), Math.Max(one, other))));
            return;
        }

        var place = _rows.Count;
        _rows.Add(row);
        _entries.AddRange(own.Select(term => new Entry(place, term.Column, term.Value)));
        _rowLinks.AddRange(shared.Select(term => new Entry(place, term.Column, term.Value)));
        if (isSoft)
        {
            _breakable.Add(new(place, penalty, unit, IsLinked: shared.Count > 0));
        }
    }
}

using IesActors.Optimization.Integers;

namespace IesActors.Optimization.Decomposing;

/// <summary>
/// A program as a master and blocks. The master has the shared columns, and those that reach from one block into another, such as
/// a store's level at the end of a week. Once these have values, each block is a program of its own.
/// </summary>
internal sealed class Split
{
    private readonly int[] _placeInMaster;

    public Split(LinearProgram program, BlockLabels labels)
    {
        Whole = program;
        Labels = labels;
        Matrix = new Incidence(program);
        _placeInMaster = new int[program.Columns.Length];
        var ownColumns = NewLists(labels.Count);
        for (var column = 0; column < _placeInMaster.Length; column++)
        {
            var isOwn = IsWithinItsBlock(column);
            _placeInMaster[column] = isOwn ? -1 : MasterColumns.Count;
            (isOwn ? ownColumns[labels.OfColumns[column]] : MasterColumns).Add(column);
        }

        var ownRows = NewLists(labels.Count);
        for (var row = 0; row < program.Rows.Length; row++)
        {
            var isOwn = false;
            foreach (var term in Matrix.TermsOf(row))
            {
                isOwn |= _placeInMaster[term.Column] < 0;
            }

            (isOwn ? ownRows[labels.OfRows[row]] : MasterRows).Add(row);
        }

        Parts = [.. ownColumns.Zip(ownRows)];
    }

    public LinearProgram Whole { get; }

    public BlockLabels Labels { get; }

    public Incidence Matrix { get; }

    /// <summary>Columns and rows are given by their places in the whole program.</summary>
    public List<int> MasterColumns { get; } = [];

    public List<int> MasterRows { get; } = [];

    public (List<int> Columns, List<int> Rows)[] Parts { get; }

    /// <summary>Cuts come from duals, so a block must have no whole numbers.</summary>
    public bool HasLinearBlocks => Parts.All(part => part.Columns.All(column => !Whole.Columns[column].IsInteger));

    /// <summary>Where a column of the whole program stands in the master, or -1.</summary>
    public int PlaceInMaster(int column) => _placeInMaster[column];

    public LinearProgram MasterProgram()
    {
        var master = new LinearProgram();
        foreach (var column in MasterColumns.Select(column => Whole.Columns[column]))
        {
            master.AddColumn(column.Lower, column.Upper, column.Cost, column.Unit, column.IsInteger);
        }

        foreach (var row in MasterRows)
        {
            var place = master.AddRow(Whole.Rows[row].Lower, Whole.Rows[row].Upper);
            foreach (var term in Matrix.TermsOf(row))
            {
                master.Put(place, _placeInMaster[term.Column], term.Value);
            }
        }

        return master;
    }

    /// <summary>For each column of the master, the size of a large move. It is zero for one that no block sees.</summary>
    public double[] Reaches() =>
        [
            .. MasterColumns.Select(column =>
            {
                var range = Whole.Columns[column].Upper - Whole.Columns[column].Lower;
                var isSeen = Matrix.RowsOf(column).ToArray().Any(row => Labels.OfRows[row] != BlockLabels.Shared);
                return !isSeen ? 0 : 0.3 * (double.IsFinite(range) ? range : 100 * Whole.Columns[column].Unit);
            }),
        ];

    private static List<int>[] NewLists(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<int>())];

    private bool IsWithinItsBlock(int column)
    {
        var block = Labels.OfColumns[column];
        foreach (var row in Matrix.RowsOf(column))
        {
            if (Labels.OfRows[row] != block)
            {
                return false;
            }
        }

        return block != BlockLabels.Shared;
    }
}

namespace IesActors.Optimization;

/// <summary>The scaled copy of a program that HiGHS holds. Changes are noted here, and sent together before a solve.</summary>
internal sealed class HighsModel
{
    private readonly Highs.Handle _highs;
    private readonly LinearProgram _program;
    private readonly Scaling _scaling;

    public HighsModel(Highs.Handle highs, LinearProgram program, Scaling scaling, bool isInteger)
    {
        (_highs, _program, _scaling) = (highs, program, scaling);
        Load(isInteger);
    }

    public SortedSet<int> MovedColumns { get; } = [];

    public SortedSet<int> MovedRows { get; } = [];

    public SortedSet<int> Repriced { get; } = [];

    public static void Check(int status, string what)
    {
        if (status == Highs.Error)
        {
            throw new SolverException(
                $"HiGHS refused {what}. Look for values in the case that are absurdly large or small."
            );
        }
    }

    public void SendChanges()
    {
        if (MovedColumns.Count > 0)
        {
            int[] columns = [.. MovedColumns];
            Check(
                Highs.SetBounds(
                    _highs,
                    columns.Length,
                    columns,
                    Array.ConvertAll(columns, Lower),
                    Array.ConvertAll(columns, Upper)
                ),
                "new bounds"
            );
        }

        if (MovedRows.Count > 0)
        {
            int[] rows = [.. MovedRows];
            Check(
                Highs.SetRowBounds(
                    _highs,
                    rows.Length,
                    rows,
                    Array.ConvertAll(rows, RowLower),
                    Array.ConvertAll(rows, RowUpper)
                ),
                "new limits"
            );
        }

        if (Repriced.Count > 0)
        {
            int[] columns = [.. Repriced];
            Check(Highs.SetCosts(_highs, columns.Length, columns, Array.ConvertAll(columns, Cost)), "new costs");
        }

        MovedColumns.Clear();
        MovedRows.Clear();
        Repriced.Clear();
    }

    private double Lower(int column) => _program.Columns[column].Lower / _scaling.Columns[column];

    private double Upper(int column) => _program.Columns[column].Upper / _scaling.Columns[column];

    private double Cost(int column) => _program.Columns[column].Cost * _scaling.Columns[column] / _scaling.Cost;

    private double RowLower(int row) => _program.Rows[row].Lower / _scaling.Rows[row];

    private double RowUpper(int row) => _program.Rows[row].Upper / _scaling.Rows[row];

    public void Load(bool isInteger)
    {
        MovedColumns.Clear();
        MovedRows.Clear();
        Repriced.Clear();

        var entries = _program.Entries;
        var (start, index, value) = (
            new int[_program.Columns.Length + 2],
            new int[entries.Length],
            new double[entries.Length]
        );
        foreach (var entry in entries)
        {
            start[entry.Column + 2]++;
        }

        for (var i = 2; i < start.Length; i++)
        {
            start[i] += start[i - 1];
        }

        foreach (var entry in entries)
        {
            var at = start[entry.Column + 1]++;
            (index[at], value[at]) = (entry.Row, _scaling.Of(entry));
        }

        int[] columns = [.. Enumerable.Range(0, _program.Columns.Length)],
            rows = [.. Enumerable.Range(0, _program.Rows.Length)];
        Check(
            Highs.PassModel(
                _highs,
                columns.Length,
                rows.Length,
                entries.Length,
                Highs.ByColumn,
                Highs.Minimise,
                0,
                Array.ConvertAll(columns, Cost),
                Array.ConvertAll(columns, Lower),
                Array.ConvertAll(columns, Upper),
                Array.ConvertAll(rows, RowLower),
                Array.ConvertAll(rows, RowUpper),
                start,
                index,
                value,
                isInteger ? Array.ConvertAll(columns, column => _program.Columns[column].IsInteger ? 1 : 0) : null
            ),
            "the model"
        );
    }
}

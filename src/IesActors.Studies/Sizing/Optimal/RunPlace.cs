namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Where one scenario's run stands in the program of an optimal sizing.</summary>
internal sealed class RunPlace
{
    private readonly Case _system;
    private readonly VariableSize[] _sizes;
    private readonly Operation? _kept;
    private readonly Range _columns;
    private readonly Range _rows;
    private readonly double _weight;

    /// <param name="operation">The run.</param>
    /// <param name="sizes">Its variables.</param>
    /// <param name="start">Its first column and row.</param>
    /// <param name="weight">The factor on its costs.</param>
    /// <param name="keeps">A run takes far more memory than its numbers, so each of many is built again when it is read.</param>
    public RunPlace(Operation operation, VariableSize[] sizes, (int Column, int Row) start, double weight, bool keeps)
    {
        var program = operation.Window.Program;
        _system = operation.Window.Case;
        _sizes = sizes;
        _kept = keeps ? operation : null;
        _columns = start.Column..(start.Column + program.Columns.Length);
        _rows = start.Row..(start.Row + program.Rows.Length);
        _weight = weight;
    }

    /// <summary>The duals are in the scenario's own money.</summary>
    public Func<SolvedOperation> PartOf(ProvenSolution solution) =>
        () =>
            new(
                _kept ?? new Operation(_system, _sizes),
                solution.Values[_columns],
                Array.ConvertAll(solution.Duals[_rows], dual => dual / _weight)
            );
}

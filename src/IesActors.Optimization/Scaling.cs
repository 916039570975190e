namespace IesActors.Optimization;

/// <summary>
/// Powers of two that bring a program's numbers near 1, so that the solver's fixed tolerances mean the same for a village
/// and a country. A scaled value is the user's divided by its unit.
/// </summary>
internal sealed class Scaling
{
    public Scaling(LinearProgram program)
    {
        var costs = new List<double>();
        foreach (var column in program.Columns)
        {
            if (column.Cost != 0 && column.Unit > 0)
            {
                costs.Add(Math.Abs(column.Cost * column.Unit));
            }
        }

        costs.Sort();
        Cost = costs.Count > 0 ? PowerOfTwo(costs[costs.Count / 2] / 16) : 1;
        Columns = new double[program.Columns.Length];
        for (var i = 0; i < Columns.Length; i++)
        {
            Columns[i] = program.Columns[i] switch
            {
                { IsInteger: true } => 1,
                { Unit: 0 } => 256 * Cost,
                { Unit: var unit } => PowerOfTwo(unit),
            };
        }

        var largest = new double[program.Rows.Length];
        foreach (var entry in program.Entries)
        {
            largest[entry.Row] = Math.Max(largest[entry.Row], Math.Abs(entry.Value) * Columns[entry.Column]);
        }

        Rows = [.. largest.Select(PowerOfTwo)];
    }

    public double Cost { get; }

    public double[] Columns { get; }

    public List<double> Rows { get; }

    public static double PowerOfTwo(double size) => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    public double Of(Entry entry) => entry.Value * Columns[entry.Column] / Rows[entry.Row];
}

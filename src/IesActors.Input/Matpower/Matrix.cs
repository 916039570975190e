namespace IesActors.Input.Matpower;

/// <summary>A matrix of a case file, stored by rows, with the line each row was written on.</summary>
internal sealed class Matrix(int columns, double[] cells, int[] lines)
{
    public int Rows => Lines.Length;

    public int Columns { get; } = columns;

    public double[] Cells { get; } = cells;

    public int[] Lines { get; } = lines;

    /// <summary>It comes from a test. As an index, it chooses the places where it is true.</summary>
    public bool IsLogical { get; init; }

    public bool IsScalar => Cells.Length == 1;

    /// <summary>The column counts from 0. One that the file leaves out is zero.</summary>
    public double this[int row, int column] => column < Columns ? Cells[(row * Columns) + column] : 0;

    public static Matrix Scalar(double value, int line) => new(1, [value], [line]);

    public Matrix AsLogical() =>
        new(Columns, [.. Cells.Select(cell => cell != 0 ? 1.0 : 0)], Lines) { IsLogical = true };

    public Matrix Map(Func<double, double> function) => new(Columns, [.. Cells.Select(function)], Lines);
}

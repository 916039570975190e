using IesActors.Networks.Optimal;

namespace IesActors.Model.Grids;

/// <summary>A row of mpc.gencost: $/h as a polynomial of the output, or as straight lines through points.</summary>
internal sealed class MatpowerCost
{
    private const int Piecewise = 1;
    private const int FirstNumber = 4;

    private readonly (double Output, double Cost)[] _points = [];

    private MatpowerCost(Location where)
    {
        Where = where;
        Polynomial = Polynomial.Zero;
    }

    private MatpowerCost(MatpowerCase file, MatpowerGenerator generator, int row)
    {
        var table = file.Costs!;
        Where = row < table.Rows ? new Location(file.File, table.Lines[row]) : generator.Where;
        var model = row < table.Rows ? table[row, 0] : 0;
        var count = row < table.Rows ? table[row, 3] : 0;
        var width = model == Piecewise ? 2 * count : count;
        if (
            model is not (1 or 2)
            || !double.IsInteger(count)
            || count < 3 - model
            || width > table.Columns - FirstNumber
            || Enumerable.Range(FirstNumber, (int)width).Any(column => !double.IsFinite(table[row, column]))
        )
        {
            throw new InputException(
                Where,
                $"Generator {generator.Row + 1} needs a row of mpc.gencost with model 1 or 2 and as many numbers as it announces."
            );
        }

        double[] numbers = [.. Enumerable.Range(FirstNumber, (int)width).Select(column => table[row, column])];
        if (model != Piecewise)
        {
            Polynomial = new(numbers);
            return;
        }

        _points = [.. numbers.Chunk(2).Select(pair => (pair[0], pair[1])).DistinctBy(point => point.Item1).Order()];
        Polynomial = _points.Length == 1 ? new(_points[0].Cost) : null;
    }

    public Location Where { get; }

    /// <summary>Null for a curve through points.</summary>
    public Polynomial? Polynomial { get; }

    /// <summary>It is zero in a file without costs.</summary>
    public static MatpowerCost OfActivePower(MatpowerCase file, MatpowerGenerator generator) =>
        file.Costs is null ? new(generator.Where) : new(file, generator, generator.Row);

    /// <summary>A file may give these in a second row for each generator, after all the first ones.</summary>
    public static MatpowerCost OfReactivePower(MatpowerCase file, MatpowerGenerator generator) =>
        file.Costs?.Rows == 2 * file.GeneratorRows
            ? new(file, generator, file.GeneratorRows + generator.Row)
            : new(generator.Where);

    public double At(double output) => From(output).At(output);

    /// <summary>The curve from an output up to the next corner. The first and last lines reach beyond their points.</summary>
    public Polynomial From(double output)
    {
        if (Polynomial is not null)
        {
            return Polynomial;
        }

        var i = Math.Clamp(Array.FindLastIndex(_points, point => point.Output <= output), 0, _points.Length - 2);
        var slope = (_points[i + 1].Cost - _points[i].Cost) / (_points[i + 1].Output - _points[i].Output);
        return new(slope, _points[i].Cost - (slope * _points[i].Output));
    }

    /// <summary>The ends of a range, and the points between them.</summary>
    public double[] Corners(double least, double most) =>
        [least, .. _points.Select(point => point.Output).Where(output => output > least && output < most), most];
}

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>A size as a variable of a program: a multiple of the top of its range, with which the program's case is read.</summary>
/// <param name="Axis">Its range, which holds more than one value.</param>
/// <param name="Place">Where it stands in a design.</param>
internal sealed record VariableSize(Axis Axis, int Place)
{
    private const string Assets = "assets.";

    /// <summary>The path of its asset, line or pipe.</summary>
    public string OwnerPath => Axis.Path[..Math.Max(0, Axis.Path.LastIndexOf('.'))];

    /// <summary>As a program knows it: an asset's name, or else the path.</summary>
    public string Owner =>
        OwnerPath.StartsWith(Assets, StringComparison.Ordinal) ? OwnerPath[Assets.Length..] : OwnerPath;

    public string Key => Axis.Path[(Axis.Path.LastIndexOf('.') + 1)..];

    public double Least => Axis.From / Axis.To;

    /// <summary>The value that a multiple stands for, without the solver's rounding.</summary>
    public double ValueOf(double multiple)
    {
        var value = multiple * Axis.To;
        return Axis.Values is { } values ? values.MinBy(listed => Math.Abs(listed - value))
            : Axis.Step > 0 ? Axis.At(Math.Round((value - Axis.From) / Axis.Step))
            : multiple - Least < 1e-10 ? Axis.From
            : Axis.AtPosition((value - Axis.From) / (Axis.To - Axis.From));
    }

    /// <summary>Adds its column, with the whole numbers that hold it to its steps or its values.</summary>
    public int AddTo(LinearProgram program)
    {
        var multiple = new Term(program.AddColumn(Least, 1, 0, 0.01), Axis.To);
        if (Axis.Values is { } values)
        {
            Term[] chosen =
            [
                .. values.Select(value => new Term(program.AddColumn(0, 1, 0, 1, isInteger: true), value)),
            ];
            program.AddRow(0, 0, [-multiple, .. chosen]);
            program.AddRow(1, 1, [.. chosen.Select(choice => choice with { Value = 1 })]);
        }
        else if (Axis.Step > 0)
        {
            var steps = program.AddColumn(0, Axis.Count - 1, 0, 1, isInteger: true);
            program.AddRow(Axis.From, Axis.From, multiple, new(steps, -Axis.Step));
        }

        return multiple.Column;
    }
}

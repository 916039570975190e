using System.Reflection;

namespace IesActors.Model.Stepping;

/// <summary>What a readings struct declares. Tables, summaries, charts and the reference page all derive from it.</summary>
internal sealed class Outputs
{
    private static readonly (string Suffix, string Unit)[] Units =
    [
        ("_per_mwh", "$/MWh"),
        ("_per_m3", "$/m³"),
        ("_kg_h", "kg/h"),
        ("_kg", "kg"),
        ("_mw", "MW"),
        ("_mwh", "MWh"),
        ("_m3_h", "m³/h"),
        ("_m3_s", "m³/s"),
        ("_m3", "m³"),
        ("_bar", "bar"),
    ];

    private Outputs(Type readings)
    {
        var fields = readings.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        Array.Sort(fields, (a, b) => a.MetadataToken - b.MetadataToken);
        All = Array.ConvertAll(fields, DeclarationOf);
        Columns = [.. All.OfType<ColumnAttribute>()];
        ColumnNames = Array.ConvertAll(Columns, column => column.Name);
        if (Array.FindLastIndex(All, output => output is ColumnAttribute) >= Columns.Length)
        {
            throw new InvalidOperationException($"The amounts of {readings.Name} must follow its columns.");
        }

        if (Array.FindLastIndex(Columns, column => column.States is not null) > 0)
        {
            throw new InvalidOperationException($"Only the first column of {readings.Name} may have states.");
        }

        // A total is the rate times the length of the step, so that must be known of its unit.
        if (Array.Find(Columns, column => column.Total is not null && TimeUnitsPerHour(column) is null) is { } level)
        {
            throw new InvalidOperationException($"{level.Name} of {readings.Name} is no rate, so it has no total.");
        }
    }

    private Outputs(Outputs declared, ColumnAttribute[] further)
    {
        All = declared.All;
        Columns = [.. declared.Columns, .. further];
        ColumnNames = Array.ConvertAll(Columns, column => column.Name);
    }

    /// <summary>One for each field: the columns, and then the amounts.</summary>
    public OutputAttribute[] All { get; }

    public ColumnAttribute[] Columns { get; }

    public string[] ColumnNames { get; }

    /// <summary>The words of the first column, if it holds a state.</summary>
    public string[]? States =>
        Columns is [{ States: { } states }, ..] ? Array.ConvertAll(Enum.GetNames(states), KeyInfo.SnakeCase) : null;

    public static Outputs Of<TReadings>()
        where TReadings : unmanaged => Declared<TReadings>.Outputs;

    /// <summary>With further columns, which the actor fills by itself and which give no figures.</summary>
    public Outputs With(ColumnAttribute[] further) => new(this, further);

    /// <summary>The unit that a column's name ends in, or nothing.</summary>
    public static string UnitOf(string column)
    {
        foreach (var (suffix, unit) in Units)
        {
            if (column.EndsWith(suffix, StringComparison.Ordinal))
            {
                return unit;
            }
        }

        return "";
    }

    /// <summary>1 for MW and rates by the hour, 3600 for rates by the second, and null for what is no rate.</summary>
    public static double? TimeUnitsPerHour(ColumnAttribute column) =>
        column.Name switch
        {
            [.., '_', 'm', 'w'] or [.., '_', 'h'] => 1,
            [.., '_', 's'] => 3600,
            _ => null,
        };

    private static OutputAttribute DeclarationOf(FieldInfo field) =>
        field.FieldType == typeof(double) && field.GetCustomAttribute<OutputAttribute>() is { } output
            ? output
            : throw new InvalidOperationException(
                $"{field.DeclaringType!.Name}.{field.Name} must be a double, declared as a Column or an Amount."
            );

    private static class Declared<TReadings>
    {
        public static readonly Outputs Outputs = new(typeof(TReadings));
    }
}

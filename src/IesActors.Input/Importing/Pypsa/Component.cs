using System.Globalization;

namespace IesActors.Input.Importing.Pypsa;

/// <summary>One row of a PyPSA table. A missing column or a blank cell stands for the attribute's default.</summary>
internal sealed class Component(ComponentTable table, int row, string name, Location where)
{
    // No quantity of an energy system comes near it, and sums of larger ones would lose the small ones.
    private const double Largest = 1e15;

    public ComponentTable Table { get; } = table;

    public string Name { get; } = name;

    public Location Where { get; } = where;

    /// <summary>As pandas writes numbers. A blank is NaN, and what is no number is null.</summary>
    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : text.ToLowerInvariant() switch
            {
                "" => double.NaN,
                "inf" => double.PositiveInfinity,
                "-inf" => double.NegativeInfinity,
                _ => null,
            };

    public static string NoNumber(string text) =>
        $"{Spelling.Quote(text)} is not a clear number. Write it with a decimal point, and no unit or marks for thousands.";

    public InputException Fault(string attribute, string message) =>
        new(Where, $"{Table.List} {Spelling.Quote(Name)}, {attribute}: {message}");

    public string Text(string attribute, string otherwise = "")
    {
        Table.Read.Add(attribute);
        if (Table.Columns.TryGetValue(attribute, out var cells))
        {
            return cells[row].Length > 0 ? cells[row] : otherwise;
        }

        return Table.Columns.Keys.FirstOrDefault(column => IsMisspelt(column, attribute)) is { } other
            ? throw new InputException(
                Table.Where,
                $"PyPSA would not read {Spelling.Quote(other)}. Name it {attribute}, or remove it."
            )
            : otherwise;
    }

    public bool IsActive => Flag("active", otherwise: true);

    public bool Flag(string attribute, bool otherwise = false) =>
        Text(attribute).ToLowerInvariant() switch
        {
            "" => otherwise,
            "true" or "1" or "1.0" => true,
            "false" or "0" or "0.0" => false,
            _ => throw Fault(attribute, "Write True or False."),
        };

    /// <summary>An attribute that must be the same in every snapshot.</summary>
    public double Number(string attribute, double otherwise, double least = -Largest, double most = Largest)
    {
        var values = Values(attribute, otherwise, least, most);
        return values.Length == 1
            ? values[0]
            : throw Fault(attribute, "It changes between snapshots, which is not modelled here. Give one value.");
    }

    public double Positive(string attribute, double otherwise, double most = Largest) =>
        Number(attribute, otherwise, 0, most) is > 0 and var value
            ? value
            : throw Fault(attribute, "Give a number above 0.");

    /// <summary>A value for each snapshot, or a single one if they are all the same. The default is always within range.</summary>
    public double[] Values(string attribute, double otherwise, double least = -Largest, double most = Largest)
    {
        var text = Text(attribute);
        var given = Table.Series.GetValueOrDefault(attribute)?.Values.GetValueOrDefault(Name)
            ?? [Parse(text) ?? throw Fault(attribute, NoNumber(text))];
        var values = Array.ConvertAll(given, value => double.IsNaN(value) ? otherwise : value);
        if (
            Array.FindIndex(values, value => !value.Equals(otherwise) && (value < least || value > most))
            is >= 0
                and var at
        )
        {
            var snapshot = values.Length > 1 ? $" in snapshot {at + 1}" : "";
            throw Fault(
                attribute,
                $"{values[at]:G9}{snapshot} is outside what is modelled. Give a number from {least:G6} to {most:G6}."
            );
        }

        return Array.TrueForAll(values, values[0].Equals) ? [values[0]] : values;
    }

    /// <summary>Refuses attributes that would change the result and are not modelled, unless they have their default.</summary>
    public void Refuse(double unless, params string[] attributes)
    {
        foreach (var attribute in attributes)
        {
            if (
                !Array.TrueForAll(
                    Values(attribute, unless, double.NegativeInfinity, double.PositiveInfinity),
                    unless.Equals
                )
            )
            {
                throw NotModelled(attribute, "This");
            }
        }
    }

    public InputException NotModelled(string attribute, string what) =>
        Fault(
            attribute,
            $"{what} is not modelled, and would change the result. Remove it, or solve this network with PyPSA."
        );

    private static bool IsMisspelt(string column, string attribute) =>
        column.Length == attribute.Length
        && column.Replace(' ', '_').Replace('-', '_').Equals(attribute, StringComparison.OrdinalIgnoreCase);
}

using System.Numerics;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>A tap changer that is off its neutral position.</summary>
/// <param name="Side">hv, mv or lv.</param>
/// <param name="Factor">By which it multiplies the voltage of that side.</param>
/// <param name="IsIdeal">It only shifts the phase.</param>
internal sealed record TapChanger(string Side, Complex Factor, bool IsIdeal)
{
    /// <summary>Null if it has no effect. The prefix is that of its columns, <c>tap</c> or <c>tap2</c>.</summary>
    public static TapChanger? Read(PandaRow row, string prefix, string[] sides, ImportedCase target)
    {
        const string advice = "Write the values of the present position into the table, and set this to false.";
        row.RefuseFlag($"{prefix}_dependency_table", "A table of values by tap position is", advice);
        row.RefuseFlag($"{prefix}_dependent_impedance", "An impedance that follows the tap is", advice);
        var position = row.Optional($"{prefix}_pos");
        var steps = position - row.Optional($"{prefix}_neutral");
        var percent = row.Optional($"{prefix}_step_percent") ?? 0;
        var degrees = row.Optional($"{prefix}_step_degree") ?? 0;
        if ((steps ?? position ?? 0) == 0 || (percent == 0 && degrees == 0))
        {
            return null;
        }

        var type = TypeOf(row, prefix);
        var side = row.Text($"{prefix}_side");
        if (type is null || side is null || steps is not { } count)
        {
            target.Note(
                row.Where,
                "As in pandapower, a tap position has no effect without a side, a neutral position and a type of changer",
                row.Name
            );
            return null;
        }

        if (!sides.Contains(side))
        {
            throw row.Fault($"{prefix}_side", $"Choose from: {string.Join(", ", sides)}.");
        }

        var factor = type switch
        {
            "Ratio" or "Symmetrical" => 1 + Turned(count * percent / 100, degrees),
            "Ideal" when percent == 0 => Turned(1, count * degrees),
            "Ideal" when degrees == 0 => Complex.FromPolarCoordinates(1, 2 * Math.Asin(count * percent / 200)),
            "Ideal" => throw row.Fault(
                $"{prefix}_step_degree",
                $"An ideal phase shifter has this or '{prefix}_step_percent'. Remove one."
            ),
            _ => throw row.Fault(
                $"{prefix}_changer_type",
                $"{Spelling.Quote(type)} is not modelled. Choose from: Ratio, Symmetrical, Ideal."
            ),
        };
        return (type == "Ideal" ? Complex.IsFinite(factor) : factor.Real > 0)
            ? new(side, factor, IsIdeal: type == "Ideal")
            : throw row.Fault(
                $"{prefix}_pos",
                "This position is beyond any winding. Check it, and the size of a step."
            );
    }

    private static Complex Turned(double size, double degrees) =>
        new(size * double.CosPi(degrees / 180), size * double.SinPi(degrees / 180));

    // Release 2 has a flag where release 3 has a type.
    private static string? TypeOf(PandaRow row, string prefix) =>
        row.HasColumn($"{prefix}_changer_type") ? row.Text($"{prefix}_changer_type")
        : row.Flag($"{prefix}_phase_shifter", blank: false) ? "Ideal"
        : "Ratio";
}

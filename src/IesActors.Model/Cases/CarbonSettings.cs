namespace IesActors.Model.Cases;

internal sealed class CarbonSettings : Settings
{
    /// <summary>The name of the store that holds what is left of the cap. No asset's name has a dot.</summary>
    public const string Budget = "carbon.cap";

    [Key("The price of emissions.", Measure.CarbonPrice)]
    public Series Price { get; init; } = Series.Zero;

    [Key(
        "The most that the whole run may emit. Plans and an optimal dispatch keep it; under rules, a warning says if it is passed.",
        Measure.Emissions
    )]
    public double? Cap { get; init; }

    // A tonne of CO2 stands for about 3 MWh from gas.
    /// <remarks>Its highest level lies above the cap. One that could bind would leave the value of a tonne undetermined.</remarks>
    public Storage? Storage =>
        Cap is { } cap
            ? new(Budget, StoredGood.Allowance, Series.Zero, new Series((2 * cap) + 1), cap)
            {
                Table = "carbon",
                Energy = 3,
            }
            : null;
}

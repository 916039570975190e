using IesActors.Input.Documents;

namespace IesActors.Model.Grids;

internal abstract class GasLinkSettings : LinkSettings
{
    [Key("The node at its inlet.", Names = "node")]
    public required string From { get; init; }

    [Key("The node at its outlet.", Names = "node")]
    public required string To { get; init; }

    [Key(
        "The most it may carry: a limit in a plan, and a listed violation in a simulation. At zero it is out of service.",
        Measure.GasRate,
        LostInOutage = true
    )]
    public Series Capacity { get; protected set; } = Series.Unlimited;

    /// <summary>What one such link is called in tables and messages.</summary>
    public abstract string Kind { get; }

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.GasRatePrice, Capacity.Max)];

    public override void Check(Binder binder) => CheckEnds(binder, From, To);

    /// <summary>Reads true, false or a series from 0 to 1, as a series of 0 and 1. A period is on if it is for at least half its time.</summary>
    protected Series ReadSwitch(Binder binder, string key)
    {
        var node = Source[key];
        if (node is null or ScalarNode)
        {
            var word = (node as ScalarNode)?.Text.ToLowerInvariant() ?? "true";
            if (word is not ("true" or "false" or "1" or "0"))
            {
                Reject(
                    binder.Problems,
                    key,
                    $"Expected true, false or a series of 1 and 0, not {Spelling.Quote(word)}."
                );
            }

            return word is "true" or "1" ? Series.One : Series.Zero;
        }

        var declaration = new KeyAttribute("", Measure.Number, Allowed.Fraction);
        return binder.Value(typeof(Series), declaration, node, Binder.Join(Path, key)) is Series share
            ? Series.From(period => share[period] >= 0.5 ? 1 : 0, share)
            : Series.One;
    }
}

internal sealed class PipeSettings : GasLinkSettings
{
    [Key("Gas cannot flow from `to` to `from`.")]
    public bool OneWay { get; init; }

    [Key(
        "flow·|flow| = conductance² · (p_from² − p_to²). With neither this nor a diameter, the pipe only transports.",
        Measure.Conductance,
        Allowed.Positive
    )]
    public double? Conductance { get; init; }

    [Key("Its length.", Measure.Length)]
    public double? Length { get; init; }

    [Key("Its inner diameter.", Measure.Length, Allowed.Positive)]
    public double? Diameter { get; init; }

    [Key("The roughness of its wall.", Measure.Length)]
    public double? Roughness { get; init; }

    [Key("The sum of its fittings' loss coefficients.")]
    public double LossCoefficient { get; init; }

    [Key("For `linepack`: the room inside it. The default follows from its length and diameter.", Measure.WaterVolume)]
    public double? Volume { get; init; }

    public override string Kind => "pipe";

    public double Room => Volume ?? Math.PI / 4 * Diameter * Diameter * Length ?? 0;

    public override void Check(Binder binder)
    {
        base.Check(binder);
        if (Conductance is not null)
        {
            Forbid(binder.Problems, "beside 'conductance'", "length", "diameter", "roughness", "loss_coefficient");
        }
        else if (Length is not null || Diameter is not null || Roughness is not null || LossCoefficient > 0)
        {
            Require(binder.Problems, "a pipe given by its dimensions", "length", "diameter", "roughness");
        }

        if (Roughness >= Diameter / 2)
        {
            Reject(binder.Problems, "roughness", "It must be well below the diameter. Check both units.");
        }
    }
}

internal sealed class CompressorSettings : GasLinkSettings
{
    [Key(
        "The highest ratio of outlet to inlet pressure. A simulation runs at it, up to the outlet's limit.",
        Measure.Number,
        Allowed.Positive
    )]
    public double? MaxRatio { get; init; }

    [Key(
        "The pressure a simulation holds at its outlet. The default is the outlet node's `max_pressure`.",
        Measure.Pressure,
        Allowed.Positive
    )]
    public double? OutletPressure { get; set; }

    [Key("It eases off rather than draw its inlet below this. The default is the air's pressure.", Measure.Pressure)]
    public double MinInletPressure { get; set; }

    [Key("The share of its flow that it burns at its inlet.", Measure.Share, Allowed.Fraction)]
    public double Fuel { get; init; }

    [Key(
        "`true` (the default), `false`, or a series of 1 and 0. While it does not run, gas bypasses it either way, and it burns none."
    )]
    public Node? Running { get; init; }

    /// <summary>1 while it runs, and else 0.</summary>
    public Series Runs { get; private set; } = Series.One;

    public override string Kind => "compressor";

    public override void Check(Binder binder)
    {
        base.Check(binder);
        Runs = ReadSwitch(binder, "running");
        if (MaxRatio < 1)
        {
            Reject(binder.Problems, "max_ratio", "A compressor raises the pressure. Give 1 or more.");
        }
    }
}

internal sealed class RegulatorSettings : GasLinkSettings
{
    [Key(
        "It lowers the pressure to this. With less at its inlet it stands wide open, and with more behind it, it shuts.",
        Measure.Pressure,
        Allowed.Positive
    )]
    public required double OutletPressure { get; set; }

    public override string Kind => "regulator";
}

internal sealed class ValveSettings : GasLinkSettings
{
    [Key("`true` (the default), `false`, or a series of 1 and 0. An open valve passes gas at equal pressure.")]
    public Node? Open { get; init; }

    [Key("Gas cannot flow from `to` to `from`.")]
    public bool OneWay { get; init; }

    public override string Kind => "valve";

    public override void Check(Binder binder)
    {
        base.Check(binder);
        var open = ReadSwitch(binder, "open");
        var capacity = Capacity;
        Capacity = Series.From(period => open[period] == 0 ? 0 : capacity[period], open, capacity);
    }
}

using IesActors.Input.Documents;

namespace IesActors.Model.Grids;

internal enum FlowModel
{
    Ac,
    Dc,
}

internal enum GeneratorRule
{
    SetPoint,
    MeritOrder,
}

internal sealed class PowerSettings : Settings
{
    [Key("The buses: a list of names, or names with keys.")]
    public Named<BusSettings> Buses { get; init; } = Named<BusSettings>.Empty;

    [Key("Lines and transformers, by name.")]
    public Named<LineSettings> Lines { get; init; } = Named<LineSettings>.Empty;

    [Key("In a plan: one-way links, by name, whose flow is chosen freely.")]
    public Named<PowerLinkSettings> Links { get; init; } = Named<PowerLinkSettings>.Empty;

    [Key("A MATPOWER file, instead of `buses` and `lines`. Its loads and generators become assets.")]
    public string? File { get; init; }

    [Key("Multiplies the file's loads and its generators' set points.", Measure.Share)]
    public Series LoadScale { get; init; } = Series.One;

    [Key("How the file's generators run in a simulation.")]
    public GeneratorRule Generators { get; init; }

    [Key("The number of straight pieces that stand for a file's curved generator cost.", Measure.Number, Allowed.Positive)]
    public int CostSegments { get; init; } = 20;

    [Key("The power flow of a simulation. A plan always uses `dc`.")]
    public FlowModel Model { get; init; }

    [Key("A bus whose regulator reaches a reactive limit gives up its voltage.")]
    public bool ReactiveLimits { get; init; }

    [Key("The base of per-unit impedances.", Measure.ApparentPower, Allowed.Positive)]
    public double Base { get; init; } = 100;

    [Key("The cost of unserved load. Without it, a plan must serve all load.", Measure.PowerPrice)]
    public Series? ShortageCost { get; init; }

    [Key("In a plan: shares of each bus's load that are cheaper to shed than the rest, which costs `shortage_cost`.")]
    public ShortageTier[] ShortageTiers { get; init; } = [];

    public override void Check(Binder binder)
    {
        if (Links.Count > 0 && binder.Horizon is StepHorizon)
        {
            Reject(binder.Problems, "links", "Only a plan can choose a link's flow. Use 'ies plan', or replace the links by lines.");
        }

        if (ShortageTiers.Sum(tier => tier.Share) > 1 + 1e-9 || ShortageTiers.Any(tier => ShortageCost is { } rest && binder.Horizon is not null && tier.Cost.Exceeds(rest)))
        {
            Reject(binder.Problems, "shortage_tiers", "The shares must add up to 100 % at most, and no tier may cost more than 'shortage_cost'.");
        }

        if (File is null)
        {
            Forbid(binder.Problems, "without a MATPOWER 'file'", "load_scale", "generators", "cost_segments");
        }
        else
        {
            Forbid(binder.Problems, "beside a MATPOWER 'file'", "buses", "lines", "base");
        }

        if (CostSegments > 1000)
        {
            Reject(binder.Problems, "cost_segments", "Use at most 1000.");
        }

        var nominal = Buses.ToDictionary(bus => bus.Name, bus => bus.NominalVoltage);
        foreach (var line in File is null ? Lines : Named<LineSettings>.Empty)
        {
            line.ReadImpedance(binder, nominal[line.To] * nominal[line.To] / Base, needsReactance: Model == FlowModel.Dc || binder.Horizon is StageHorizon);
        }
    }
}

internal sealed class BusSettings : Settings
{
    [Key("A voltage that the bus holds. The bus that balances an island holds 1 pu unless this is given.", Measure.PerUnit, Allowed.Positive)]
    public double? Voltage { get; init; }

    [Key("Makes it the angle reference of its island. The default is a bus with a grid connection, or else one with a plant.")]
    public bool Reference { get; init; }

    [Key("Needed for impedances in ohm.", Measure.Voltage, Allowed.Positive)]
    public double? NominalVoltage { get; init; }

    [Key("A lower voltage is listed as a violation.", Measure.PerUnit)]
    public double MinVoltage { get; init; } = 0.9;

    [Key("A higher voltage is listed as a violation.", Measure.PerUnit)]
    public double MaxVoltage { get; init; } = 1.1;

    [Key("The least reactive power that holds `voltage`.", Measure.ReactivePower, Allowed.Any)]
    public double MinReactive { get; init; } = double.NegativeInfinity;

    [Key("The most reactive power that holds `voltage`.", Measure.ReactivePower, Allowed.Any)]
    public double MaxReactive { get; init; } = double.PositiveInfinity;

    [Key("Active power that a shunt draws at 1 pu.", Measure.Power)]
    public double ShuntActive { get; init; }

    [Key("Reactive power that a shunt gives at 1 pu: positive for a capacitor.", Measure.ReactivePower, Allowed.Any)]
    public double ShuntReactive { get; init; }

    public override void Check(Binder binder)
    {
        if (MinVoltage > MaxVoltage || MinReactive > MaxReactive)
        {
            Reject(binder.Problems, null, "A lower limit lies above its upper limit. Swap or correct them.");
        }

        Forbid(binder.Problems, "without a 'voltage' to hold", Voltage is null ? ["min_reactive", "max_reactive"] : []);
    }
}

/// <summary>A line, pipe or compressor.</summary>
internal abstract class LinkSettings : Settings
{
    protected void CheckEnds(Binder binder, string from, string to)
    {
        if (from == to)
        {
            Reject(binder.Problems, "to", $"Both ends are {Spelling.Quote(from)}. Connect two different places.");
        }
    }
}

internal sealed class LineSettings : LinkSettings
{
    [Key("The bus at the tap side.", Names = "bus")]
    public required string From { get; init; }

    [Key("The other bus.", Names = "bus")]
    public required string To { get; init; }

    [Key("Series reactance, in `pu`, or in `ohm` at the `to` bus's nominal voltage.")]
    public required Node Reactance { get; init; }

    [Key("Series resistance, in `pu` or `ohm`.")]
    public Node? Resistance { get; init; }

    [Key("Total charging susceptance, in `pu` or `S`.")]
    public Node? Susceptance { get; init; }

    [Key("The ratio of a transformer.", Measure.Number, Allowed.Positive)]
    public double Tap { get; init; } = 1;

    [Key("The phase shift of a transformer.", Measure.Angle, Allowed.Any)]
    public double Shift { get; init; }

    [Key("The most it may carry: a limit in a plan, and a listed violation in a simulation. At zero it is out of service.", Measure.Power, LostInOutage = true)]
    public Series Capacity { get; init; } = Series.Unlimited;

    [Key("False leaves it open.")]
    public bool InService { get; init; } = true;

    public (double Resistance, double Reactance, double Charging) PerUnit { get; private set; }

    public override void Check(Binder binder) => CheckEnds(binder, From, To);

    public void ReadImpedance(Binder binder, double? baseOhm, bool needsReactance)
    {
        double? Read(string key, Node? node, Measure physical, double? physicalBase, Allowed allowed)
        {
            if (node is not ScalarNode { Text: var text } || !(text.EndsWith("ohm", StringComparison.OrdinalIgnoreCase) || text.EndsWith('Ω') || text.EndsWith('S')))
            {
                return node is null ? 0 : binder.Quantity(node, $"{Path}.{key}", Measure.PerUnit, allowed);
            }

            if (physicalBase is null)
            {
                Reject(binder.Problems, key, $"Give bus {Spelling.Quote(To)} a 'nominal_voltage', or write this in pu.");
            }

            return binder.Quantity(node, $"{Path}.{key}", physical, allowed) / physicalBase;
        }

        var resistance = Read("resistance", Resistance, Measure.Impedance, baseOhm, Allowed.NotNegative);
        var reactance = Read("reactance", Reactance, Measure.Impedance, baseOhm, Allowed.Any);
        PerUnit = (resistance ?? 0, reactance ?? 0, Read("susceptance", Susceptance, Measure.Admittance, 1 / baseOhm, Allowed.Any) ?? 0);
        if (reactance == 0 && (needsReactance || resistance == 0))
        {
            Reject(binder.Problems, "reactance", "A line needs a reactance other than zero. Give a small one, or join its buses into one.");
        }
    }
}

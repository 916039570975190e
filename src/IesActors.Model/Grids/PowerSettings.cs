using IesActors.Networks.Power;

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

    [Key("One-way links, by name, whose flow is chosen freely.")]
    public Named<PowerLinkSettings> Links { get; init; } = Named<PowerLinkSettings>.Empty;

    [Key(
        "A MATPOWER file, instead of `buses` and `lines`, or a [pandapower](pandapower.md) file, over which the case's own keys lie. Its loads and generators become assets."
    )]
    public string? File { get; init; }

    [Key("Multiplies the file's loads, and the set points of a MATPOWER file's generators.", Measure.Share)]
    public Series LoadScale { get; init; } = Series.One;

    [Key("How a MATPOWER file's generators run in a simulation.")]
    public GeneratorRule Generators { get; init; }

    [Key(
        "The number of straight pieces that stand for a file's curved generator cost.",
        Measure.Number,
        Allowed.Positive
    )]
    public int CostSegments { get; init; } = 20;

    [Key("The power flow of a simulation. A plan always uses `dc`.")]
    public FlowModel Model { get; init; }

    [Key("A bus whose regulator reaches a reactive limit gives up its voltage.")]
    public bool ReactiveLimits { get; init; }

    /// <summary>The same, as an AC flow takes it.</summary>
    public ReactiveLimits Limits =>
        ReactiveLimits ? Networks.Power.ReactiveLimits.Regulators : Networks.Power.ReactiveLimits.Ignored;

    [Key("The base of per-unit impedances.", Measure.ApparentPower, Allowed.Positive)]
    public double Base { get; init; } = 100;

    [Key("The cost of unserved load. Without it, a plan must serve all load.", Measure.PowerPrice)]
    public Series? ShortageCost { get; init; }

    [Key("Shares of each bus's load that are cheaper to shed than the rest, which costs `shortage_cost`.")]
    public ShortageTier[] ShortageTiers { get; init; } = [];

    public override void Check(Binder binder)
    {
        if (
            ShortageTiers.Sum(tier => tier.Share) > 1 + 1e-9
            || ShortageTiers.Any(tier =>
                ShortageCost is { } rest && binder.Horizon is not null && tier.Cost.Exceeds(rest)
            )
        )
        {
            Reject(
                binder.Problems,
                "shortage_tiers",
                "The shares must add up to 100 % at most, and no tier may cost more than 'shortage_cost'."
            );
        }

        if (File is null)
        {
            Forbid(binder.Problems, "without a MATPOWER or pandapower 'file'", "load_scale");
            Forbid(binder.Problems, "without a MATPOWER 'file'", "generators", "cost_segments");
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
            line.ReadImpedance(
                binder,
                nominal[line.To] * nominal[line.To] / Base,
                needsReactance: Model == FlowModel.Dc || binder.Horizon is StageHorizon
            );
        }

        WarnOfNegativeLosses(binder);
    }

    // The equivalent circuits of three-winding transformers and of reduced networks have them. Elsewhere they are slips.
    private void WarnOfNegativeLosses(Binder binder)
    {
        List<string> paths =
        [
            .. Lines
                .Where(line => line.PerUnit.Resistance < 0 || line.PerUnit.Conductance < -1e-6)
                .Select(line => line.Path),
            .. Buses.Where(bus => bus.ShuntActive < 0).Select(bus => bus.Path),
        ];
        if (paths.Count > 0)
        {
            binder.Warnings.Add(
                $"{paths[0]}{(paths.Count > 1 ? $" and {paths.Count - 1} more" : "")}: A negative resistance, conductance or 'shunt_active' gives power. "
                    + "Check the sign, unless it is part of an equivalent circuit."
            );
        }
    }
}

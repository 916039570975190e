namespace IesActors.Model.Formulating;

/// <summary>What a store holds, and how results name it.</summary>
internal sealed record StoredGood(string Unit, string Level, string Value)
{
    public static readonly StoredGood Energy = new("MWh", "level_mwh", "value_per_mwh");
    public static readonly StoredGood Volume = new("m3", "volume_m3", "value_per_m3");
    public static readonly StoredGood Mass = new("kg", "level_kg", "value_per_kg");
    public static readonly StoredGood Allowance = new("t", "remaining_t", "value_per_t");
}

/// <summary>
/// The level of a battery, a lake, a cavern, a tank or a carbon budget: level before + what flows in = level after. A plan keeps
/// this balance for each stage, and a window for each step.
/// </summary>
internal sealed record Storage(string Name, StoredGood Good, Series Min, Series Max, double Initial)
{
    /// <summary>The table in which a plan writes its levels.</summary>
    public required string Table { get; init; }

    /// <summary>The MWh in one unit of it. This only weighs penalties and scales.</summary>
    public double Energy { get; init; } = 1;

    /// <summary>The least level at the end of the run.</summary>
    public double? Final { get; init; }

    /// <summary>It ends where it starts, at a level that an optimal dispatch chooses.</summary>
    public bool IsCyclic { get; init; }

    /// <summary>The share of its whole level that it loses in an hour, as <see cref="Retention"/> applies it.</summary>
    public double StandingLoss { get; init; }

    /// <summary>The key of the size that <see cref="Max"/> is in proportion to.</summary>
    public string? SizeKey { get; init; }

    /// <summary>Its lowest, first and last levels are shares of that size too.</summary>
    public bool LevelsFollowSize { get; init; }

    /// <summary>In a plan: how often a day it may give its working range.</summary>
    public double? CyclesPerDay { get; init; }

    /// <summary>In a plan: it fills or empties at one rate through a stage.</summary>
    public bool HasOneRate { get; init; }

    /// <summary>What a river brings each second. A store with an inflow can also spill.</summary>
    public Series? Inflow { get; init; }

    public double SpillCost { get; init; }

    /// <summary>The store that receives all that leaves this one.</summary>
    public string? Downstream { get; init; }

    public double Range => Max.Max - Min.Min;

    /// <summary>A typical change of its level within some hours.</summary>
    public double Unit(PlanScales scales, double hours) =>
        Math.Max(double.IsFinite(Range) ? Range / 100 : 0, scales.Power * hours / Energy / 1000);
}

namespace IesActors.Model.Committing;

/// <summary>What makes a plant a unit that is on or off.</summary>
internal sealed class CommitmentSettings : Settings
{
    /// <summary>In hours: times that differ by less are the same.</summary>
    public const double Rounding = 1e-7;

    [Key("Once started, it stays on for this long.", Measure.Duration)]
    public double MinUp { get; init; }

    [Key("Once stopped, it stays off for this long.", Measure.Duration)]
    public double MinDown { get; init; }

    [Key("The cost of a start.", Measure.Money)]
    public double StartCost { get; init; }

    [Key("The higher costs of a start after a longer time off, in the place of `start_cost`.")]
    public ColdStart[] ColdStarts { get; init; } = [];

    [Key("The cost of a stop.", Measure.Money)]
    public double StopCost { get; init; }

    [Key("The cost of being on, beyond that of its whole output.", Measure.MoneyRate, Allowed.Any)]
    public Series NoLoadCost { get; init; } = Series.Zero;

    [Key(
        "The most it gives in its first step on. The default is its minimum, or one step's `ramp_up` if that is more.",
        Measure.Power
    )]
    public double? StartLimit { get; init; }

    [Key(
        "The most it gives in its last step on. The default is its minimum, or one step's `ramp_down` if that is more.",
        Measure.Power
    )]
    public double? StopLimit { get; init; }

    [Key("It is on whenever it has any capacity and owes no `min_down`.")]
    public bool MustRun { get; init; }

    [Key("Its state before the first step. Without it, the state in the first step is free and costs no start.")]
    public bool? InitiallyOn { get; init; }

    [Key("How long it has been in that state. The default is so long that it owes no minimum time.", Measure.Duration)]
    public double InitialTime { get; init; } = double.PositiveInfinity;

    [Key("Its power before the first step, if it is on. This binds its ramps and its first stop.", Measure.Power)]
    public double? InitialOutput { get; init; }

    [Key(
        "An optimal sizing switches it as a dispatch does, and does not let it be partly on. That needs a fixed `capacity` and no scenarios, and is slow in a long run."
    )]
    public bool ExactSizing { get; init; }

    public UnitStatus InitialStatus =>
        InitiallyOn switch
        {
            true => new(State: 1, InitialTime, InitialOutput ?? double.NaN, Reserve: 0),
            false => new(State: 0, InitialTime, Output: 0, Reserve: 0),
            null => new(State: double.NaN, InitialTime, Output: double.NaN, Reserve: 0),
        };

    public double CostOfStartAfter(double hoursOff) =>
        Array.FindLast(ColdStarts, start => start.After <= hoursOff + Rounding)?.Cost ?? StartCost;

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        Forbid(problems, "without 'initially_on'", InitiallyOn is null ? ["initial_time"] : []);
        Forbid(problems, "unless 'initially_on' is true", InitiallyOn == true ? [] : ["initial_output"]);
        var earlier = new ColdStart { After = 0, Cost = StartCost };
        foreach (var start in ColdStarts)
        {
            if (start.After <= earlier.After || start.Cost < earlier.Cost)
            {
                Reject(
                    problems,
                    "cold_starts",
                    "'after' must rise from entry to entry, and 'cost' must not fall, or lie below 'start_cost'."
                );
                return;
            }

            earlier = start;
        }
    }

    /// <summary>Refuses an exact sizing that cannot be had.</summary>
    public void CheckExactSizing(Case system, Size capacity)
    {
        var obstacle =
            capacity.Multiple is not null ? "its own capacity is a variable"
            : system.Original is not null ? "there are scenarios"
            : null;
        if (obstacle is not null)
        {
            throw new InputException(
                Where("exact_sizing"),
                $"{Path}.exact_sizing: A sizing cannot switch a committable unit while {obstacle}. Change that, or set this to false to let it be partly on."
            );
        }
    }

    /// <summary>Checks it against its plant and the study.</summary>
    public void CheckLinks(Asset plant, Ramps limits, Case system, Problems problems)
    {
        if (system.IsStepped && !system.IsScheduled)
        {
            Reject(
                problems,
                null,
                "Only an optimal dispatch starts and stops plants. Add dispatch: {method: optimal}."
            );
        }
        else if (system.IsStepped && plant.KeepsRule(system))
        {
            Reject(problems, null, "A plant that follows its own rule cannot be committed. Remove its 'strategy'.");
        }

        // A scenario may scale the minimum, and these limits then give way. Beside 'ramp_limits' they bar a start or a stop instead.
        if (system.Original is not null || plant.Has("ramp_limits"))
        {
            return;
        }

        var minimum = limits.Least.Min * (1 - 1e-9);
        if (StartLimit < minimum || StopLimit < minimum || InitialOutput < minimum)
        {
            var key =
                StartLimit < minimum ? "start_limit"
                : StopLimit < minimum ? "stop_limit"
                : "initial_output";
            Reject(problems, key, $"It lies below the plant's minimum of {limits.Least.Min:G6} MW. Raise it.");
        }
    }
}

internal sealed class ColdStart : Settings
{
    [Key("The time off from which it applies.", Measure.Duration, Allowed.Positive)]
    public required double After { get; init; }

    [Key("The whole cost of such a start.", Measure.Money)]
    public required double Cost { get; init; }
}

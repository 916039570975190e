namespace IesActors.Model.Committing;

/// <summary>Ramps as shares of a capacity. They follow it in a sizing, and a plant's minimum and availability do not override them.</summary>
internal sealed class RampLimits : Settings
{
    public const string Meaning =
        "Instead of `ramp_up` and `ramp_down`: [ramps](carriers.md#ramp-limits) that are shares of `capacity`, and that `min_load` and `max_load` do not override.";

    private const string SumName = "ramped";

    [Key("How fast it can rise, as in `30 %/h`.", Measure.PerHour)]
    public Series Up { get; init; } = Series.Unlimited;

    [Key("How fast it can fall.", Measure.PerHour)]
    public Series Down { get; init; } = Series.Unlimited;

    [Key("Its power before the first step, which is otherwise free of the limits.", Measure.Power, Allowed.Any)]
    public double? InitialOutput { get; init; }

    [Key("With `commitment`: the least share of `capacity` in its first step on.", Measure.Share)]
    public double MinAtStart { get; init; }

    [Key("With `commitment`: the least share of `capacity` in its last step on.", Measure.Share)]
    public double MinAtStop { get; init; }

    /// <summary>Checks it against its plant and the study.</summary>
    public void CheckLinks(Asset plant, Case system, Problems problems)
    {
        var isUnit = plant.Has("commitment");
        Forbid(problems, "without 'commitment'", isUnit ? [] : ["min_at_start", "min_at_stop"]);
        Forbid(problems, "beside 'commitment', which has its own", isUnit ? ["initial_output"] : []);
        if (plant.Has("ramp_up") || plant.Has("ramp_down"))
        {
            Reject(problems, null, "It takes the place of 'ramp_up' and 'ramp_down'. Remove it or them.");
        }
        else if (system.IsStepped && !plant.IsScheduled(system))
        {
            Reject(
                problems,
                null,
                "No rule keeps these. Use 'ramp_up' and 'ramp_down', or dispatch: {method: optimal} and no 'strategy'."
            );
        }
        else if (system.ReservesOf[system.IndexOf(plant.Name)].Length > 0)
        {
            Reject(
                problems,
                null,
                "They do not limit reserve. Use 'ramp_up' and 'ramp_down', or leave the plant out of the reserves' 'assets'."
            );
        }
    }

    /// <summary>A variable for the sum of a plant's terms, which the next step can refer to under the name returned.</summary>
    public static (Term Flow, string Name) Sum(PeriodModel model, Size least, Size most, Term[] terms)
    {
        var sum = model.Power(SumName, most, least);
        model.Limit(0, 0, [.. terms, -sum]);
        return (sum, SumName);
    }

    /// <summary>Limits the change of a flow that is always on.</summary>
    /// <param name="step">A longer period has no ramps.</param>
    /// <param name="rating">The MW that the limits are shares of.</param>
    /// <param name="variable">The flow, and its name.</param>
    public void Add(StepModel step, Series rating, (Term Flow, string Name) variable)
    {
        if (Change(step, rating, variable, step.Offers[0].LastPower) is not { } change)
        {
            return;
        }

        var (rise, fall) = Reach(step, rating);
        Keep(step, step.Sized("capacity", rise), change);
        Keep(step, step.Sized("capacity", fall), Negated(change));
    }

    /// <summary>Limits the change of a unit's output. A start or a stop has its own range in the place of the ramps.</summary>
    public void Add(PeriodModel model, Series rating, Ramps limits, CommittedOutput unit, CommitmentSettings commitment)
    {
        if (
            model.Step is not { } step
            || unit is not { Start: { } start, Stop: { } stop }
            || Change(step, rating, Sum(step, 0, unit.Most, unit.Power), step.Offers[0].Status.Output) is not { } change
        )
        {
            return;
        }

        var (rise, fall) = Reach(step, rating);
        var highest = Math.Max(limits.Most.Max, commitment.InitialOutput ?? 0);
        rise = Math.Min(rise, highest);
        fall = Math.Min(fall, highest);
        var leastAtStart = MinAtStart * step[rating];
        var leastAtStop = MinAtStop * RatingBefore(step, rating);
        var mostAtStart = commitment.StartLimit ?? highest;
        var mostAtStop = commitment.StopLimit ?? highest;

        // on − start is 1 if it stays on.
        Keep(step, 0, [.. change, -unit.On * rise, start * (rise - mostAtStart), stop * leastAtStop]);
        Keep(step, 0, [.. Negated(change), -unit.On * fall, start * (fall + leastAtStart), -stop * mostAtStop]);
    }

    private static Term[] Negated(Term[] terms) => Array.ConvertAll(terms, term => -term);

    private static double RatingBefore(StepModel step, Series rating) => rating[Math.Max(0, step.First - 1)];

    // Null where the step is free: the power before it is not known, or an outage stops the plant.
    private static Term[]? Change(
        StepModel step,
        Series rating,
        (Term Flow, string Name) variable,
        double beforeWindow
    ) =>
        (step.Index == 0 && double.IsNaN(beforeWindow)) || step[rating] == 0
            ? null
            : [variable.Flow, -step.Earlier(variable.Name, ago: 1, beforeWindow)];

    private static void Keep(StepModel step, Size most, Term[] terms)
    {
        if (double.IsFinite(most.Limit))
        {
            var row = step.Limit(double.NegativeInfinity, most, terms);
            step.Soft(row, SoftKind.Asset, step.Case.Assets[step.AssetIndex].Name, 1, step.Scales.Power);
        }
    }

    // In MW. A change of the capacity itself, as after an outage, widens them by as much.
    private (double Rise, double Fall) Reach(StepModel step, Series rating)
    {
        var gained = step[rating] - RatingBefore(step, rating);
        var perShare = step[rating] * step.Hours;
        return ((step[Up] * perShare) + Math.Max(0, gained), (step[Down] * perShare) + Math.Max(0, -gained));
    }
}

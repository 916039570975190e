namespace IesActors.Model.Assets.Renewables;

/// <summary>What wind, sun and other renewables share: free output that can be curtailed.</summary>
internal abstract class RenewableFarm : GeneratingAsset
{
    [Key("The number of turbines or arrays. Every power below is that of one unit.")]
    public int Units { get; init; } = 1;

    [Key("The power a unit can give, `curtailed` included.", Measure.Power, LostInOutage = true)]
    public Series? Available { get; init; }

    [Key(
        "The share of `capacity` that is available, instead of `available`.",
        Measure.Share,
        Allowed.Fraction,
        LostInOutage = true
    )]
    public Series? CapacityFactor { get; init; }

    [Key("The power the operator refuses, which only power-to-gas can use.", Measure.Power, LostInOutage = true)]
    public Series? Curtailed { get; init; }

    [Key(
        "The power of a unit that must be taken, as far as it is available. The rest can be curtailed.",
        Measure.Power,
        LostInOutage = true
    )]
    public Series MinOutput { get; init; } = Series.Zero;

    [Key(
        "The rated power of a unit: for a solar array, at 1000 W/m² and 25 °C. The default is the top of the power curve or series.",
        Measure.Power
    )]
    public double? Capacity { get; init; }

    /// <summary>What one unit could give.</summary>
    public Series Potential { get; private set; } = Series.Zero;

    public virtual double Rating => Capacity ?? Potential.Max;

    public override bool IsRenewable => true;

    public override bool IsSeenByRules => true;

    public override ReserveAbility Reserve => ReserveAbility.IfNamed;

    public override Outputs Outputs => Outputs.Of<RenewableReadings>();

    /// <summary>The row in which an island's curtailed power may not exceed what power-to-gas draws. No name has a dot.</summary>
    public static Place CurtailmentHub(PeriodModel model, string bus) =>
        model.Hub($"curtailed.{model.Case.Power.Network.IslandOf[model.Case.Power.IndexOf(bus)]}", loose: true);

    /// <summary>What all units could give, and only power-to-gas can use.</summary>
    public Series Refused { get; private set; } = Series.Zero;

    /// <summary>What all units give, and nobody can curtail.</summary>
    public Series MustTake { get; private set; } = Series.Zero;

    /// <summary>The part of an output that lies beyond what the operator accepts.</summary>
    public double Released(int step, double output) =>
        Curtailed is null ? 0 : Math.Max(0, output - ((Units * Potential[step]) - Refused[step]));

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Units * Rating), (Measure.Money, Units)];

    public override Actor CreateActor(Case system) => new RenewableActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new RenewableController(connection);

    public override void Formulate(PeriodModel model)
    {
        var potential = Units * model[Potential];
        var least = model.Sized("units", Math.Min(model[MustTake], potential));
        var output = model.Power("output", upTo: Scaled(model, potential), atLeast: least);
        model.Inject(model.Bus(Bus), output);
        model.Step?.HoldReserve(least, Scaled(model, Math.Max(least.Limit, potential - model[Refused])));
        if (Curtailed is not null)
        {
            // Output beyond what the operator accepts must go to power-to-gas.
            var hub = CurtailmentHub(model, Bus);
            var released = model.Power("released", upTo: Scaled(model, model[Refused]));
            model.Inject(hub, released);
            model.Limit(double.NegativeInfinity, Scaled(model, potential - model[Refused]), output, -released);
        }

        model.Report("available_mw", potential);
        model.Report("output_mw", output);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<RenewableDispatch>().CurtailedUsed = Released(schedule.Step, dispatch[0].Power);

    /// <summary>Takes the potential from the weather if its key is given, and else from the series.</summary>
    protected void SetPotential(Binder binder, string weatherKey, string[] weatherOptions, Func<Series?> fromWeather)
    {
        if (Has(weatherKey))
        {
            Forbid(binder.Problems, $"beside '{weatherKey}'", "available", "capacity_factor");
            SetPotential(fromWeather());
        }
        else
        {
            Forbid(binder.Problems, $"without '{weatherKey}'", weatherOptions);
            SetPotentialFromSeries(binder, $"a farm with neither 'curtailed' nor '{weatherKey}'");
        }
    }

    /// <param name="binder">For the problems.</param>
    /// <param name="whoNeedsIt">Who needs the key <c>available</c>, for a message.</param>
    protected void SetPotentialFromSeries(Binder binder, string whoNeedsIt)
    {
        Require(binder.Problems, whoNeedsIt, Curtailed is null && CapacityFactor is null ? ["available"] : []);
        Require(binder.Problems, "'capacity_factor'", CapacityFactor is null ? [] : ["capacity"]);
        Forbid(binder.Problems, "beside 'capacity_factor'", CapacityFactor is null ? [] : ["available"]);
        var given = CapacityFactor is { } share ? Series.From(i => share[i] * (Capacity ?? 0), share) : Available;
        SetPotential(given ?? Curtailed);
        if (
            given is not null
            && Curtailed is not null
            && binder.Horizon is not null
            && Capacity != 0
            && Curtailed.Exceeds(given)
        )
        {
            Reject(binder.Problems, "curtailed", "It exceeds 'available', of which it is a part. Check both series.");
        }
    }

    private void SetPotential(Series? potential)
    {
        // A farm of size zero is not built, although a series or a power curve does not scale with its capacity.
        Potential = potential is null || Capacity == 0 ? Series.Zero : potential;
        if (Curtailed is { } curtailed)
        {
            Refused = Series.From(i => Units * Math.Min(Potential[i], curtailed[i]), Potential, curtailed);
        }

        if (MinOutput.Max > 0)
        {
            double Accepted(int i) => (Units * Potential[i]) - Refused[i];
            MustTake = Series.From(i => Math.Min(Units * MinOutput[i], Accepted(i)), MinOutput, Potential, Refused);
        }
    }

    // Output that is given in MW, or by a turbine's curve, follows the number of units alone.
    private Size Scaled(PeriodModel model, double limit)
    {
        var byUnits = model.Sized("units", limit);
        var followsCapacity = Available is null && Curtailed is null && !Has("power_curve");
        return byUnits.Multiple is null && followsCapacity && limit != 0 ? model.Sized("capacity", limit) : byUnits;
    }
}

namespace IesActors.Model.Assets.Renewables;

/// <summary>What wind and solar farms share: free output that can be curtailed.</summary>
internal abstract class RenewableFarm : BusAsset
{
    [Key("The number of turbines or arrays. Every power below is that of one unit.")]
    public int Units { get; init; } = 1;

    [Key("The power a unit can give, `curtailed` included.", Measure.Power, LostInOutage = true)]
    public Series? Available { get; init; }

    [Key("The power the operator refuses, which only power-to-gas can use.", Measure.Power, LostInOutage = true)]
    public Series? Curtailed { get; init; }

    [Key(
        "The rated power of a unit: for a solar array, at 1000 W/m² and 25 °C. The default is the top of the power curve or series.",
        Measure.Power,
        Allowed.Positive
    )]
    public double? Capacity { get; init; }

    /// <summary>What one unit could give.</summary>
    public Series Potential { get; private set; } = Series.Zero;

    public virtual double Rating => Capacity ?? Potential.Max;

    public override IReadOnlyList<string> Columns => ["available_mw", "output_mw", "curtailed_mw", "curtailed_used_mw"];

    public override bool Generates => true;

    /// <summary>The row in which an island's curtailed power may not exceed what power-to-gas draws. No name has a dot.</summary>
    public static int CurtailmentHub(BlockBuilder block, string bus) =>
        block.Hub($"curtailed.{block.Case.Power.Network.IslandOf[block.Case.Power.IndexOf(bus)]}", loose: true);

    public double RefusedAt(int period) =>
        Curtailed is null ? 0 : Units * Math.Min(Potential[period], Curtailed[period]);

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Units * Rating), (Measure.Money, Units)];

    public override Actor CreateActor(Case system) => new RenewableActor(this, system.StepHours);

    public override Controller CreateController(Seat seat) => new RenewableController(seat);

    // Wind and sun are curtailed only as a last resort, so doing it must not look cheaper than exporting at a negative price.
    public override ScheduleReader? AddToWindow(DispatchWindow window, Offer offer)
    {
        for (var (t, step) = (0, window.First); t < window.Steps; t++, step++)
        {
            var accepted = (Units * Potential[step]) - RefusedAt(step);
            window.Program.PutConstant(DispatchWindow.Balance(t), accepted);
            window.Power(t, -1, accepted, window.CurtailmentPrice(step));
            window.Program.Put(DispatchWindow.Curtailment(t), window.Power(t, 1, RefusedAt(step)), 1);
        }

        return null;
    }

    public override void PlanBlock(BlockBuilder block)
    {
        var (potential, refused) = (Units * Potential[block.Period], RefusedAt(block.Period));
        var output = block.Power(block.BusRow(Bus), 1, 0, potential);
        if (Curtailed is not null)
        {
            // Output beyond what the operator accepts must go to power-to-gas.
            var released = block.Power(CurtailmentHub(block, Bus), 1, 0, refused);
            block.Program.AddRow(double.NegativeInfinity, potential - refused, new(output, 1), new(released, -1));
        }

        block.Report(this, ("available_mw", -1, potential), ("output_mw", output, 1));
    }

    /// <summary>Takes the potential from the weather if its key is given, and else from the series.</summary>
    protected void SetPotential(Binder binder, string weatherKey, string[] weatherOptions, Func<Series?> fromWeather)
    {
        if (Has(weatherKey))
        {
            Forbid(binder.Problems, $"beside '{weatherKey}'", "available");
        }
        else
        {
            Forbid(binder.Problems, $"without '{weatherKey}'", weatherOptions);
            Require(
                binder.Problems,
                $"a farm with neither 'curtailed' nor '{weatherKey}'",
                Curtailed is null ? ["available"] : []
            );
        }

        Potential = (Has(weatherKey) ? fromWeather() : Available ?? Curtailed) ?? Series.Zero;
        if (
            Available is not null
            && Curtailed is not null
            && binder.Horizon is not null
            && Curtailed.Exceeds(Available)
        )
        {
            Reject(binder.Problems, "curtailed", "It exceeds 'available', of which it is a part. Check both series.");
        }
    }
}

namespace IesActors.Model.Reserves;

/// <summary>The variables of what one asset holds in a step, for each reserve in either direction.</summary>
internal sealed record HeldReserve(Term[] Up, Term[] Down)
{
    public static HeldReserve None { get; } = new([], []);
}

/// <summary>The reserves of one step: for each, what its assets hold and what is lacking add up to its amount.</summary>
internal sealed class ReserveTerms
{
    private readonly StepModel _step;
    private readonly int[] _rows;
    private readonly int[] _shortfalls;
    private readonly Dictionary<int, List<Holding>> _holdings = [];

    public ReserveTerms(StepModel step)
    {
        _step = step;
        var count = step.Step is null || step.Window.Context.IsAdvice ? 0 : Reserves.Count;
        _rows = new int[count];
        _shortfalls = new int[count];
        for (var i = 0; i < count; i++)
        {
            var amount = step[Reserves[i].Amount];
            var cost = Reserves[i].ShortfallCost;
            var shortfall = step.Power(
                "shortfall",
                upTo: cost is null ? 0 : amount,
                price: cost is null ? 0 : step[cost]
            );
            _shortfalls[i] = shortfall.Column;
            _rows[i] = step.Limit(amount, amount, shortfall);
            step.Soft(_rows[i], SoftKind.Reserve, Reserves[i].Name, 1, step.Scales.Power);
        }
    }

    private Named<ReserveSettings> Reserves => _step.Case.Reserves;

    /// <summary>
    /// Adds what the asset being formulated may hold, within what its ramps give in each response time. Faster reserves count
    /// against slower ones. The caller keeps it within the asset's room.
    /// </summary>
    /// <param name="rampUp">In MW/h.</param>
    /// <param name="rampDown">In MW/h.</param>
    /// <param name="range">The MW from its least output to its most.</param>
    /// <param name="on">For a unit that can be off.</param>
    public HeldReserve Offer(double rampUp, double rampDown, double range, Term? on = null)
    {
        if (_rows.Length == 0 || _step.Window.Case.ReservesOf[_step.AssetIndex] is not [_, ..] admitted)
        {
            return HeldReserve.None;
        }

        var holdings = new List<Holding>();
        foreach (var reserve in admitted)
        {
            var held = _step.Power("reserve", upTo: Math.Min(range, _step[Reserves[reserve].Amount]));
            _step.Program.Put(_rows[reserve], held.Column, 1);
            holdings.Add(new(reserve, held));
        }

        _holdings[_step.AssetIndex] = holdings;
        return new(
            WithinRamp(holdings, ReserveDirection.Up, rampUp, range, on),
            WithinRamp(holdings, ReserveDirection.Down, rampDown, range, on)
        );
    }

    /// <summary>The MWh that the asset being formulated would give or take if all that it holds in a direction were called.</summary>
    public IEnumerable<Term> EnergyCalled(ReserveDirection direction) =>
        HoldingsOf(_step.AssetIndex, direction).Select(holding => holding.Held * Reserves[holding.Reserve].Duration);

    public double HeldBy(int asset, ReserveDirection direction, double[] values) =>
        HoldingsOf(asset, direction).Sum(holding => holding.Held.At(values));

    public double HeldBy(int asset, int reserve, double[] values) =>
        _holdings.GetValueOrDefault(asset)?.Find(holding => holding.Reserve == reserve).Held.At(values) ?? 0;

    public double Shortfall(int reserve, double[] values) => values[_shortfalls[reserve]];

    /// <summary>The cost of holding one more MW for an hour. Where none is asked for, the dual may be anything below zero.</summary>
    public double Price(int reserve, double[] duals) => Math.Max(0, duals[_rows[reserve]] / _step.Hours);

    private IEnumerable<Holding> HoldingsOf(int asset, ReserveDirection direction) =>
        _holdings.GetValueOrDefault(asset)?.Where(holding => Reserves[holding.Reserve].Direction == direction) ?? [];

    private Term[] WithinRamp(List<Holding> all, ReserveDirection direction, double ramp, double range, Term? on)
    {
        var holdings = all.FindAll(holding => Reserves[holding.Reserve].Direction == direction);
        double TimeOf(Holding holding) => Reserves[holding.Reserve].ResponseTime;

        foreach (var time in holdings.Select(TimeOf).Distinct().Where(time => ramp * time < range))
        {
            Term[] faster = [.. holdings.Where(holding => TimeOf(holding) <= time).Select(holding => holding.Held)];
            if (on is { } state)
            {
                _step.Limit(double.NegativeInfinity, 0, [.. faster, -state * (ramp * time)]);
            }
            else
            {
                _step.Limit(double.NegativeInfinity, ramp * time, faster);
            }
        }

        return [.. holdings.Select(holding => holding.Held)];
    }

    private readonly record struct Holding(int Reserve, Term Held);
}

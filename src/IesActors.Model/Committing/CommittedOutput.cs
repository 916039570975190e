namespace IesActors.Model.Committing;

/// <summary>A step of a plant's curve: the output in MW at which it ends, and its price in $/MWh.</summary>
internal readonly record struct CurveStep(double UpTo, double Price);

/// <summary>A variable for the part of a curve's step that lies between a unit's minimum and its capacity, from and to in MW.</summary>
internal readonly record struct Segment(int Step, double From, double To, Term Output)
{
    public double Width => To - From;
}

/// <summary>A unit's output in one period: its minimum times whether it is on, and the segments above that.</summary>
internal sealed class CommittedOutput
{
    private readonly CurveStep[] _curve;

    private CommittedOutput(PeriodModel model, Ramps limits, CurveStep[] curve)
    {
        _curve = curve;
        Most = model[limits.Most];
        Least = Math.Min(model[limits.Least], Most);
        var from = Least;
        foreach (var (index, step) in curve.Index())
        {
            var to = Math.Min(step.UpTo, Most);
            if (to > from)
            {
                Segments.Add(new(index, from, to, model.Power("output", upTo: to - from, price: step.Price)));
                from = to;
            }
        }
    }

    public double Least { get; }

    public double Most { get; }

    public List<Segment> Segments { get; } = [];

    /// <summary>0 or 1 in a step. In a longer period it is the share of the time.</summary>
    public Term On { get; private set; }

    /// <summary>Null in a period that is no step.</summary>
    public Term? Start { get; private set; }

    public Term? Stop { get; private set; }

    /// <summary>The terms that add up to its power.</summary>
    public Term[] Power => Weighted(_ => 1);

    /// <summary>The terms of its output above the minimum.</summary>
    public IEnumerable<Term> AboveMinimum => Segments.Select(segment => segment.Output);

    /// <summary>Adds a unit to a period. Only a step has starts, ramps and minimum times: longer periods relax them.</summary>
    public static CommittedOutput Add(
        PeriodModel model,
        CommitmentSettings commitment,
        Ramps limits,
        params CurveStep[] curve
    )
    {
        var output = new CommittedOutput(model, limits, curve);
        var hourlyCost = model[commitment.NoLoadCost] + output.AtMinimum(step => curve[step].Price);
        if (output.Most > 0)
        {
            model.NotePrice(model[commitment.NoLoadCost] / output.Most);
            model.NotePrice(curve[^1].Price);
        }

        if (model.Step is { } step && (!step.Window.Context.IsLinear || commitment.ExactSizing))
        {
            var unit = step.Unit(commitment);
            unit.OnOff.Add(step, hourlyCost, isOut: output.Most == 0, unit.MayStopAtOnce(step, limits));
            output.On = unit.OnOff.On(step.Index);
            output.Start = unit.OnOff.Start(step.Index);
            output.Stop = unit.OnOff.Stop(step.Index);
            unit.Limit(step, output, limits);
            if (step.Window.Context.IsLinear)
            {
                commitment.CheckExactSizing(step.Case, step.Sized("capacity", 1));
                step.Program.Columns[output.On.Column].IsInteger = true;
            }

            return output;
        }

        var available = output.Most > 0 ? 1 : 0;
        output.On = model.Share("on", commitment.MustRun ? available : 0, available, hourlyCost * model.Hours);
        foreach (var segment in output.Segments)
        {
            model.Limit(double.NegativeInfinity, 0, segment.Output, -output.On * segment.Width);
        }

        output.KeepRoom(model, limits);
        return output;
    }

    /// <summary>The terms of a rate, such as of fuel, that has a factor for each MW in each step of the curve, and a part for being on.</summary>
    public Term[] Weighted(Func<int, double> factorOfStep, double whileOn = 0) =>
        [
            On * (whileOn + AtMinimum(factorOfStep)),
            .. Segments.Select(segment => segment.Output * factorOfStep(segment.Step)),
        ];

    // For a unit that may be partly on: its reserve, and its capacity where that is a variable.
    private void KeepRoom(PeriodModel model, Ramps limits)
    {
        var reserve = model.Step?.Reserves.Offer(limits.Up, limits.Down, Most - Least, On) ?? HeldReserve.None;
        if (reserve.Up.Length > 0)
        {
            model.Limit(double.NegativeInfinity, 0, [.. AboveMinimum, .. reserve.Up, -On * (Most - Least)]);
        }

        if (reserve.Down.Length > 0)
        {
            model.Limit(double.NegativeInfinity, 0, [.. reserve.Down, .. AboveMinimum.Select(term => -term)]);
        }

        if (model.Sized("capacity", Most) is { Multiple: not null } capacity)
        {
            model.Limit(double.NegativeInfinity, capacity, [.. Power, .. reserve.Up]);
        }
    }

    private double AtMinimum(Func<int, double> factorOfStep)
    {
        var sum = 0.0;
        var from = 0.0;
        for (var step = 0; step < _curve.Length && from < Least; step++)
        {
            sum += (Math.Min(_curve[step].UpTo, Least) - from) * factorOfStep(step);
            from = _curve[step].UpTo;
        }

        return sum;
    }
}

namespace IesActors.Model.Committing;

/// <summary>
/// What a unit may give in each step of a window. The limits are the tight ones that Knueven, Ostrowski and Watson compare: each
/// counts the starts just before it and the stops just after, so that a unit that is partly on gains little from that.
/// </summary>
internal sealed class UnitTerms(CommitmentSettings commitment, UnitStatus before)
{
    private readonly List<CommittedOutput> _outputs = [];

    // By step: the rows that await later stops.
    private readonly List<List<Awaiting>> _awaiting = [];

    // The first step since which the minimum and the capacity have not changed.
    private int _steadySince;

    public CommitmentSettings Commitment => commitment;

    public OnOffTerms OnOff { get; } = new(commitment, before);

    /// <summary>Its highest capacity in the window, in MW.</summary>
    public double Capacity { get; private set; }

    /// <summary>Whether its last output before the window was low enough for a stop.</summary>
    public bool MayStopAtOnce(StepModel step, Ramps limits)
    {
        var least = limits.Least[Math.Max(0, step.First - 1)];
        var output = before.Output - (1e-6 * step.Scales.Power);
        var fall = limits.Down * step.Hours;
        return double.IsNaN(output) || (output + before.Reserve <= StopLimit(least, fall) && output <= least + fall);
    }

    /// <summary>Adds the limits of the next step, whose state has been added.</summary>
    public void Limit(StepModel step, CommittedOutput output, Ramps limits)
    {
        var now = step.Index;
        var previous = now > 0 ? _outputs[now - 1] : output;
        if (output.Most > 0)
        {
            CountStop(step);
        }

        _steadySince = previous.Least == output.Least && previous.Most == output.Most ? _steadySince : now;
        _outputs.Add(output);
        _awaiting.Add([]);
        Capacity = Math.Max(Capacity, output.Most);

        var reserve = step.Reserves.Offer(limits.Up, limits.Down, output.Most - output.Least, output.On);
        var rise = limits.Up * step.Hours;
        var fall = limits.Down * step.Hours;
        var rising = new Trajectory(Math.Min(StartLimit(output.Least, rise), output.Least + rise), rise);
        var falling = new Trajectory(Math.Min(StopLimit(output.Least, fall), output.Least + fall), fall);
        if (reserve.Up.Length > 0)
        {
            // Reserve is not bound by the ramp down to a stop.
            var last = new Trajectory(StopLimit(output.Least, fall), double.PositiveInfinity);
            Bound(step, [.. output.AboveMinimum, .. reserve.Up], output.Least, output.Most, rising, last);
        }

        if (reserve.Up.Length == 0 || output.Segments.Count > 1 || falling.First + fall < output.Most)
        {
            foreach (var segment in output.Segments)
            {
                Bound(step, [segment.Output], segment.From, segment.To, rising, falling);
            }
        }

        if (reserve.Down.Length > 0)
        {
            step.Limit(double.NegativeInfinity, 0, [.. reserve.Down, .. Negated(output)]);
        }

        if (now == 0)
        {
            RampFromBefore(step, output, reserve, rise, fall);
        }
        else if (output.Most > 0)
        {
            RampUp(step, previous, reserve, rise, rising.First);
            RampDown(step, previous, reserve, fall);
        }
    }

    private static IEnumerable<Term> Negated(CommittedOutput output) => output.AboveMinimum.Select(term => -term);

    private double StartLimit(double least, double rise) => Math.Max(least, commitment.StartLimit ?? rise);

    private double StopLimit(double least, double fall) => Math.Max(least, commitment.StopLimit ?? fall);

    // A stop in this step lowers the limits of the steps before it.
    private void CountStop(StepModel step)
    {
        var now = step.Index;
        for (var ago = 1; ago <= Math.Min(now - _steadySince, OnOff.MinUp); ago++)
        {
            foreach (var (row, cuts) in _awaiting[now - ago])
            {
                if (ago <= cuts.Length)
                {
                    step.Program.Put(row, OnOff.Stop(now).Column, cuts[ago - 1]);
                }
            }
        }
    }

    // terms ≤ (to − from) · on − Σ cut · start − Σ cut · stop, where a cut is the part of the range that is then out of reach.
    // One row may count a start and a stop only if the minimum time keeps both from happening.
    private void Bound(StepModel step, Term[] terms, double from, double to, Trajectory rising, Trajectory falling)
    {
        var afterStart = rising.Cuts(from, to, Math.Min(OnOff.MinUp, step.Index - _steadySince + 1));
        var beforeStop = falling.Cuts(from, to, OnOff.MinUp);
        if (OnOff.MinUp == 1 && afterStart is [var start] && beforeStop is [var stop])
        {
            AddBound(step, terms, to - from, [start], stop > start ? [stop - start] : []);
            AddBound(step, terms, to - from, start > stop ? [start - stop] : [], [stop]);
            return;
        }

        var starts = Math.Min(afterStart.Length, Math.Max(1, OnOff.MinUp - beforeStop.Length));
        var stops = Math.Min(beforeStop.Length, OnOff.MinUp - starts);
        AddBound(step, terms, to - from, afterStart[..starts], beforeStop[..stops]);
    }

    private void AddBound(StepModel step, Term[] terms, double width, double[] afterStart, double[] beforeStop)
    {
        var now = step.Index;
        var starts = afterStart.Select((cut, ago) => OnOff.Start(now - ago) * cut);
        var row = step.Limit(double.NegativeInfinity, 0, [.. terms, -OnOff.On(now) * width, .. starts]);
        if (beforeStop.Length > 0)
        {
            _awaiting[now].Add(new(row, beforeStop));
        }
    }

    private void RampFromBefore(StepModel step, CommittedOutput output, HeldReserve reserve, double rise, double fall)
    {
        var range = output.Most - output.Least;
        var isKnown = before.IsOn && !double.IsNaN(before.Output);
        var highest = isKnown ? Math.Clamp(before.Output + rise - output.Least, 0, range) : range;
        var lowest = isKnown ? Math.Clamp(before.Output - fall - output.Least, 0, range) : 0;
        step.Limit(double.NegativeInfinity, 0, [.. output.AboveMinimum, .. reserve.Up, -output.On * highest]);
        step.Limit(double.NegativeInfinity, 0, [.. Negated(output), .. reserve.Down, output.On * lowest]);
    }

    // On the output above the minimum (Damcı-Kurt et al.). A rise of the minimum overrides the ramp.
    private void RampUp(StepModel step, CommittedOutput previous, HeldReserve reserve, double rise, double atStart)
    {
        var output = _outputs[^1];
        var most = Math.Max(0, rise - (output.Least - previous.Least));
        if (most < output.Most - output.Least)
        {
            var start = OnOff.Start(step.Index) * (most - (Math.Min(atStart, output.Most) - output.Least));
            step.Limit(
                double.NegativeInfinity,
                0,
                [.. output.AboveMinimum, .. reserve.Up, .. Negated(previous), -output.On * most, start]
            );
        }
    }

    // A fall of the capacity overrides the ramp.
    private void RampDown(StepModel step, CommittedOutput previous, HeldReserve reserve, double fall)
    {
        var output = _outputs[^1];
        var most = Math.Max(fall, previous.Most - output.Most) + output.Least - previous.Least;
        if (most < previous.Most - previous.Least)
        {
            var atStop = Math.Min(Math.Min(StopLimit(previous.Least, fall), previous.Most) - previous.Least, fall);
            step.Limit(
                double.NegativeInfinity,
                0,
                [
                    .. previous.AboveMinimum,
                    .. Negated(output),
                    .. reserve.Down,
                    -output.On * most,
                    OnOff.Start(step.Index) * most,
                    -OnOff.Stop(step.Index) * atStop,
                ]
            );
        }
    }

    /// <summary>A row, and its cuts for a stop in the next step, in the one after, and so on.</summary>
    private readonly record struct Awaiting(int Row, double[] Cuts);

    /// <summary>The most MW in the step next to a start or a stop, and how much more in each step further from it.</summary>
    private readonly record struct Trajectory(double First, double PerStep)
    {
        /// <summary>Step by step, the part of a range that is out of reach, for as long as there is one.</summary>
        public double[] Cuts(double from, double to, int mostSteps)
        {
            var cuts = new List<double>();
            for (var reach = First; reach < to && cuts.Count < mostSteps; reach += PerStep)
            {
                cuts.Add(to - Math.Max(from, reach));
            }

            return [.. cuts];
        }
    }
}

using IesActors.Input.Binding;
using MathNet.Numerics.Distributions;

namespace IesActors.Studies.Scenarios;

/// <summary>The random values of one scenario. With <paramref name="chosen"/>, each source takes that outcome at every draw.</summary>
internal sealed class Draws(
    Uncertainty uncertainty,
    Horizon horizon,
    long seed,
    int scenario,
    Func<UncertaintySource, int>? chosen = null
)
{
    public Horizon Horizon => horizon;

    private int StepsPerDay => (int)(TimeSpan.TicksPerDay / ((StepHorizon)horizon).Step.Ticks);

    public Perturbation Of(UncertaintySource source) =>
        source switch
        {
            { Factor: { } factor } => Factors(source, factor),
            { Years: { } years } => Years(source, years),
            _ => Days(source, (int)Math.Min(source.DaysWithin!.Value / 24, horizon.Periods)),
        };

    /// <summary>The outcome of each draw of a source with years or discrete factors.</summary>
    public int[] Picks(UncertaintySource source)
    {
        var random = new RandomStream(seed, source.Name, scenario);
        return chosen is null && source.Years is null
            ? Array.ConvertAll(Scores(source), score => RandomStream.Pick(source.Chances!, Normal.CDF(0, 1, score)))
            :
            [
                .. Enumerable
                    .Range(0, Count(source))
                    .Select(_ => chosen?.Invoke(source) ?? random.Below(source.Years!.Length)),
            ];
    }

    /// <summary>Up and down for exponential times, from the long-run state. A step takes the state at its start, and a stage the share of time up.</summary>
    public Perturbation Outages(UncertaintySource source, string element)
    {
        var (outage, random) = (source.Outage!, new RandomStream(seed, $"{source.Name}/{element}", scenario));
        var (span, hours) = horizon is StageHorizon plan ? (plan.Blocks, plan.StageHours) : (1, horizon.Hours(0));
        var up = random.Uniform() < outage.TimeToFailure / (outage.TimeToFailure + outage.RepairTime);
        var (available, left) = (
            new double[horizon.Periods / span],
            random.Exponential(up ? outage.TimeToFailure : outage.RepairTime)
        );
        for (var i = 0; i < available.Length; i++)
        {
            var (upAtStart, hoursUp, rest) = (up, 0.0, hours);
            for (; left <= rest; left = random.Exponential((up = !up) ? outage.TimeToFailure : outage.RepairTime))
            {
                (hoursUp, rest) = (hoursUp + (up ? left : 0), rest - left);
            }

            left -= rest;
            available[i] =
                horizon is StageHorizon ? Math.Min(1, (hoursUp + (up ? rest : 0)) / hours)
                : upAtStart ? 1
                : 0;
        }

        return (given, _) => Each(period => given[period] * available[period / span]);
    }

    /// <summary>How many periods share a draw.</summary>
    private int Span(UncertaintySource source) =>
        source.Per switch
        {
            DrawPeriod.Scenario => horizon.Periods,
            DrawPeriod.Stage => (horizon as StageHorizon)?.Blocks ?? uncertainty.StepsPerStage!.Value,
            DrawPeriod.Day => StepsPerDay,
            _ => 1,
        };

    private int Count(UncertaintySource source) => ((horizon.Periods - 1) / Span(source)) + 1;

    private Series Each(Func<int, double> value)
    {
        var values = new double[horizon.Periods];
        for (var period = 0; period < values.Length; period++)
        {
            values[period] = value(period);
        }

        return new Series(values);
    }

    private Perturbation Factors(UncertaintySource source, FactorSettings factor)
    {
        var span = Span(source);
        var factors = source.Chances is null
            ? Array.ConvertAll(Scores(source), factor.At)
            : Array.ConvertAll(Picks(source), pick => factor.Outcomes[pick].Factor);
        return (given, _) =>
            factors is [var only]
                ? Series.From(period => only * given[period], given)
                : Each(period => factors[period / span] * given[period]);
    }

    // A Gaussian copula: z_t = ρ·z_(t−1) + √(1 − ρ²)·e_t, where the shocks e of two sources may be correlated.
    private double[] Scores(UncertaintySource source)
    {
        var (scores, keep) = (Shocks(source), source.Autocorrelation);
        for (var i = 1; i < scores.Length; i++)
        {
            scores[i] = (keep * scores[i - 1]) + (Math.Sqrt(1 - (keep * keep)) * scores[i]);
        }

        return scores;
    }

    private double[] Shocks(UncertaintySource source)
    {
        var (random, other) = (
            new RandomStream(seed, source.Name, scenario),
            uncertainty.Partner(source) is { } partner ? Shocks(partner) : null
        );
        var own = Math.Sqrt(1 - (source.Correlation * source.Correlation));
        return
        [
            .. Enumerable
                .Range(0, Count(source))
                .Select(i => (own * random.Score()) + (source.Correlation * (other?[i] ?? 0))),
        ];
    }

    private Perturbation Years(UncertaintySource source, int[] years)
    {
        var (drawn, span) = (Array.ConvertAll(Picks(source), pick => years[pick]), Span(source));
        return (_, ofYear) =>
        {
            var history = drawn.Distinct().ToDictionary(year => year, ofYear!);
            return Each(period => history[drawn[period / span]][period]);
        };
    }

    // A last day that is cut short is never drawn.
    private Perturbation Days(UncertaintySource source, int reach)
    {
        var (random, steps) = (new RandomStream(seed, source.Name, scenario), StepsPerDay);
        var last = Math.Max(0, (horizon.Periods / steps) - 1);
        int[] drawn =
        [
            .. Enumerable
                .Range(0, last + 2)
                .Select(day => (Low: Math.Clamp(day - reach, 0, last), High: Math.Min(last, day + reach)))
                .Select(range => range.Low + random.Below(range.High - range.Low + 1)),
        ];
        return (given, _) => Each(period => given[(drawn[period / steps] * steps) + (period % steps)]);
    }
}

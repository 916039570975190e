using System.Runtime.CompilerServices;
using IesActors.Model.Saving;
using IesActors.Networks.Gas;

namespace IesActors.Model.Dispatching;

/// <summary>One period of a window: a step, or a longer stretch of the outlook beyond. Its case is the one expected for it.</summary>
internal readonly record struct WindowPeriod(Case Case, int First, int Span, bool IsStep);

/// <summary>What an asset does at every step when it follows its own rule.</summary>
/// <param name="Dispatch">By step.</param>
/// <param name="Injection">Its power into its bus or, without a bus, its gas into its node.</param>
internal sealed record RuleCourse(Dispatch[] Dispatch, Series Injection);

/// <summary>What the windows of one run start from, and share.</summary>
internal sealed class WindowContext(Case system, Offer[] offers)
{
    [NotSaved]
    private readonly ConditionalWeakTable<Series, double[]> _sums = [];

    public Case Case { get; } = system;

    /// <summary>The actors' offers for the window's first step.</summary>
    public Offer[] Offers { get; } = offers;

    /// <summary>By asset: it is left out, as if it had not been built.</summary>
    public bool[] IsIdle { get; } = new bool[system.Assets.Count];

    /// <summary>By asset, for those that keep their own rule. They follow from the case alone.</summary>
    [field: NotSaved]
    public RuleCourse?[] Rules { get; } = new RuleCourse?[system.Assets.Count];

    /// <summary>The windows only advise single assets under the rules, and see no networks.</summary>
    public bool IsAdvice { get; init; }

    /// <summary>The program must be linear: lines follow the DC model, gas has no pressure, and units may be partly on.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Where an optimal sizing has found the stores' levels already.</summary>
    public StoreCourse? Course { get; init; }

    public Linepack? Linepack { get; init; }

    /// <summary>The gas that the pipes of each connected network held after the first step.</summary>
    public double[]? FirstLinepack { get; set; }

    public double CarbonLeft { get; set; } = system.Carbon.Cap ?? 0;

    /// <summary>The level at which each cyclic store started, once that has been chosen.</summary>
    public Dictionary<string, double> CyclicStarts { get; } = [];

    /// <summary>It takes the same time for any span, so that a run's time grows in step with its length.</summary>
    public double Mean(Series series, int first, int span)
    {
        if (series.Length == 1 || double.IsInfinity(series.Max))
        {
            return series.Max;
        }

        var sums = _sums.GetValue(series, RunningSums);
        return Math.Clamp((sums[first + span] - sums[first]) / span, series.Min, series.Max);
    }

    private static double[] RunningSums(Series series)
    {
        var sums = new double[series.Length + 1];
        for (var i = 0; i < series.Length; i++)
        {
            sums[i + 1] = sums[i] + series[i];
        }

        return sums;
    }
}

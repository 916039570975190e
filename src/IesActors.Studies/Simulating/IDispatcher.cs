using System.Numerics;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;

namespace IesActors.Studies.Simulating;

/// <summary>Turns the actors' offers into their dispatch, step by step: by rules, or by an optimal schedule.</summary>
internal interface IDispatcher : IDisposable
{
    Linepack? Linepack { get; }

    /// <summary>Whether <see cref="LookAhead"/> must run before this step is settled.</summary>
    bool LooksAheadAt(int step);

    /// <summary>Whether a snapshot can hold all that this step and the later ones depend on.</summary>
    bool CanBeSavedBefore(int step);

    /// <summary>Takes what it still needs from whatever a snapshot leaves out.</summary>
    void PrepareToBeSaved();

    /// <summary>Makes a schedule, which may take long.</summary>
    void LookAhead(int step, CancellationToken cancel);

    /// <summary>Fills in the dispatch, and solves the networks for it. What it returns holds until the next step.</summary>
    /// <exception cref="NoSolutionException">The step has no valid dispatch.</exception>
    ISettledStep Settle(int step, bool traced);

    /// <summary>Adds its own figures and warnings.</summary>
    void Report(Summary summary);
}

/// <summary>A step whose dispatch is settled, with the exact flows that it causes.</summary>
internal interface ISettledStep : IPrices
{
    MarketClearing Clearing { get; }

    PowerFlow PowerFlow { get; }

    /// <summary>The net injection at each bus, in MVA.</summary>
    Complex[] Injection { get; }

    /// <summary>What each branch would carry after the worst loss of another, in MVA, if the dispatch allows for that.</summary>
    double[]? LoadsAfterOutage => null;

    GasFlow? GasFlow { get; }

    /// <summary>Of the electric links, in MW.</summary>
    double[] LinkFlows { get; }

    StepBalance Balance { get; }

    IEnergyWorth Worth { get; }

    /// <summary>The most Newton iterations that a flow took.</summary>
    int Iterations { get; }

    /// <summary>Why the dispatch breaks limits, if it set out to keep them.</summary>
    string? Reason { get; }

    /// <summary>Writes the prices, where the dispatcher has any.</summary>
    void WritePrices(Span<double> prices);
}

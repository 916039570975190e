using IesActors.Input.TimeSeries;
using IesActors.Studies.Simulating.Steered;

namespace IesActors.Library;

/// <summary>A set point that an asset could not meet, in MW into its bus or place, or in m³/h into its node.</summary>
/// <param name="Asset">Its name.</param>
/// <param name="Asked">The set point.</param>
/// <param name="Got">What it did.</param>
public readonly record struct SetPointCut(string Asset, double Asked, double Got);

/// <summary>What came of one step.</summary>
/// <param name="Cost">What it adds to the run's <c>total_cost</c>. What is left in the stores has no value in it.</param>
/// <param name="Cuts">The set points that were not met.</param>
/// <param name="BreaksLimits">A line, a voltage or a pressure was beyond its limit.</param>
public sealed record StepResult(double Cost, IReadOnlyList<SetPointCut> Cuts, bool BreaksLimits);

/// <summary>A simulation that your program advances step by step. Assets without a set point follow the case's rules or its optimal dispatch.</summary>
public sealed class SteppedSimulation : IDisposable
{
    private readonly SharedCase _shared;
    private SteeredRun _run;

    internal SteppedSimulation(SharedCase shared)
    {
        _shared = shared;
        _run = new SteeredRun(shared.Load(Study.Simulate));
    }

    /// <summary>The number of steps of the run.</summary>
    public int Steps => Horizon.Steps;

    /// <summary>The steps taken so far, which is also the number of the next, counted from 0.</summary>
    public int StepsDone => _run.StepsDone;

    /// <summary>The length of a step.</summary>
    public double StepHours => Horizon.StepHours;

    /// <summary>The start of the next step.</summary>
    public DateTimeOffset Time => Horizon.Start + (StepsDone * Horizon.Step);

    /// <summary>No step is left.</summary>
    public bool IsFinished => _run.IsFinished;

    /// <summary>The paths of all that can be read, such as <c>assets.battery.level_mwh</c> and <c>buses.town.price_per_mwh</c>.</summary>
    public IReadOnlyList<string> Paths => _run.Layout.Places.Keys;

    /// <summary>The case has an <c>uncertainty</c> section, and so has scenarios.</summary>
    public bool HasScenarios => _shared.Source.Document["uncertainty"] is not null;

    internal Summary Summary => StudyException.Guard(_run.Summarise);

    private StepHorizon Horizon => (StepHorizon)_run.Case.Horizon;

    /// <summary>A result or a price of the last step, or a store's level now. Before the first step, all but the levels are NaN.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message names the nearest.</exception>
    public double this[string path] =>
        _run.Layout.Places.TryGetValue(path, out var place)
            ? _run.State[place]
            : throw new KeyNotFoundException(
                $"The state has no '{path}'. {Spelling.Suggest(path, Paths.Take(Spelling.MostCompared))}"
            );

    /// <summary>Starts again: in a scenario as <c>--scenario</c> and <c>--seed</c> name it, or else in the case as it is written.</summary>
    /// <exception cref="StudyException">The case has no such scenario.</exception>
    public void Reset(int? scenario = null, long seed = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scenario ?? 1, 1, nameof(scenario));
        var baseline = _shared.Load(Study.Simulate);

        // The shared case would keep every scenario that it has read.
        var next = StudyException.Guard(() =>
            new SteeredRun(
                scenario is { } number
                    ? _shared.Source.Load(
                        Study.Simulate,
                        adjustments: _shared.Uncertainty(Study.Simulate).Draw(seed, number),
                        baseline: baseline
                    )
                    : baseline
            )
        );
        _run.Dispose();
        _run = next;
    }

    /// <summary>Takes one step.</summary>
    /// <param name="setPoints">By asset, for this step: MW into its bus, or without one m³/h into its node, or MW into its place.</param>
    /// <exception cref="StudyException">A set point cannot be given, which changes nothing; or the step has no solution, which ends the run.</exception>
    public StepResult Step(IReadOnlyDictionary<string, double>? setPoints = null)
    {
        var (cost, unmet) = StudyException.Guard(() =>
            _run.Step(setPoints ?? System.Collections.ObjectModel.ReadOnlyDictionary<string, double>.Empty)
        );
        return new(
            cost,
            unmet.ConvertAll(point => new SetPointCut(point.Asset, point.Asked, point.Got)),
            _run.BreaksLimits
        );
    }

    /// <summary>A key such as <c>assets.grid.price</c> at every step, in its base unit. It includes the steps to come, as they will be.</summary>
    /// <exception cref="StudyException">No asset has such a series.</exception>
    public IReadOnlyList<double> Series(string path) => StudyException.Guard(() => _run.Series(path));

    /// <summary>The figures of a simulation's summary, over the steps so far. Investments are not valued.</summary>
    /// <exception cref="StudyException">No step has been taken.</exception>
    public IReadOnlyDictionary<string, double> Figures() => Summary.Numbers;

    /// <summary>What <c>ies</c> would print as warnings for the steps so far.</summary>
    /// <exception cref="StudyException">No step has been taken.</exception>
    public IReadOnlyList<string> Warnings() => Summary.Warnings;

    /// <summary>Frees its solver, and ends the processes of its models.</summary>
    public void Dispose() => _run.Dispose();
}

using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using IesActors.Model.Carriers;

namespace IesActors.Studies.Simulating.Steered;

/// <summary>A set point that was not met.</summary>
internal readonly record struct UnmetSetPoint(string Asset, double Asked, double Got);

/// <summary>A simulation that a program advances one step at a time, with set points for any of its assets.</summary>
internal sealed class SteeredRun : IDisposable
{
    // As a share of the set point, or of one unit. Less is a solver's rounding.
    private const double Tolerance = 1e-6;
    private const double LargestSetPoint = 1e12;

    private readonly PackedActors _actors;
    private readonly Simulation _simulation;
    private readonly double?[] _setPoints;
    private readonly Dictionary<string, Asset> _assets;
    private double _costSoFar;
    private bool _hasFailed;

    public SteeredRun(Case system)
    {
        Case = system;
        _assets = system.Assets.ToDictionary(asset => asset.Name);
        _setPoints = new double?[system.Roster.Slots.Length];
        _actors = new PackedActors(system);
        try
        {
            _simulation = new Simulation(system, _actors, new() { SetPoints = _setPoints, KeepsTables = false });
            Layout = new StateLayout(system, _simulation.Layout);
            State = new double[Layout.Width];
            Layout.FillStart(State, _simulation.Begin(_actors.Group));
        }
        catch
        {
            _actors.Dispose();
            throw;
        }
    }

    public Case Case { get; }

    public StateLayout Layout { get; }

    /// <summary>Each step overwrites it.</summary>
    public double[] State { get; }

    public int StepsDone => _simulation.StepsDone;

    public bool IsFinished => _simulation.Finished;

    /// <summary>Whether the last step broke a limit of a network.</summary>
    public bool BreaksLimits => _simulation.Violations.AnyOpen;

    /// <summary>Returns what the step adds to the run's total_cost, and the set points that were not met.</summary>
    /// <exception cref="InputException">A set point cannot be given. The run is as it was.</exception>
    /// <exception cref="NoSolutionException">The step has no valid dispatch, and the run is over.</exception>
    public (double Cost, List<UnmetSetPoint> Unmet) Step(IReadOnlyDictionary<string, double> setPoints)
    {
        if (IsFinished || _hasFailed)
        {
            throw new InputException(
                new Location("step"),
                $"The run has {(_hasFailed ? "failed" : "ended")}. Reset it first."
            );
        }

        Array.Clear(_setPoints);
        foreach (var (name, value) in setPoints)
        {
            _setPoints[SlotToSteer(name, value)] = value;
        }

        // It stays set if the step throws.
        _hasFailed = true;
        _simulation.StepOnce(_actors.Group, State);
        _hasFailed = false;
        Layout.FillPrices(State, _simulation.Settled);

        var before = _costSoFar;
        _costSoFar = _simulation.CostSoFar(_actors.Group);
        var unmet = setPoints
            .Select(asked => new UnmetSetPoint(asked.Key, asked.Value, Got(_assets[asked.Key])))
            .Where(point => Math.Abs(point.Got - point.Asked) > Tolerance * Math.Max(1, Math.Abs(point.Asked)));
        return (_costSoFar - before, [.. unmet]);
    }

    /// <summary>The values at every step of a key such as <c>assets.grid.price</c>, in its base unit.</summary>
    /// <exception cref="InputException">No asset has such a series.</exception>
    public double[] Series(string path)
    {
        var known = Case
            .Assets.SelectMany(asset =>
                KeyInfo
                    .Of(asset.GetType())
                    .Select(key => (Path: $"{asset.Path}.{key.Name}", Values: key.Property.GetValue(asset) as Series))
            )
            .Where(series => series.Values is not null)
            .ToList();
        var values = known.Find(series => series.Path == path).Values
            ?? throw new InputException(
                new Location("series"),
                $"No asset has a series {Spelling.Quote(path)}. {Spelling.Suggest(path, known.Select(series => series.Path).Take(Spelling.MostCompared))}"
            );
        return [.. Enumerable.Range(0, Case.Horizon.Periods).Select(step => values[step])];
    }

    /// <summary>Of the steps so far. Investments are not valued, since that takes further runs.</summary>
    public Summary Summarise() =>
        StepsDone > 0 && !_hasFailed
            ? _simulation.Summarise().AsTask().GetAwaiter().GetResult()
            : throw new InputException(new Location("summary"), "There are no steps to add up. Take one first.");

    public void Dispose() => _simulation.Dispose();

    private int SlotToSteer(string name, double value)
    {
        var asset = _assets.GetValueOrDefault(name);
        var fault =
            asset is null
                ? $"No asset is named {Spelling.Quote(name)}. {Spelling.Suggest(name, _assets.Keys.Take(Spelling.MostCompared))}"
            : !(Math.Abs(value) < LargestSetPoint) ? $"{name} cannot be set to {value}. Give a finite number."
            : asset.MainTerminal is null || asset.ActorCount != 1
                ? $"{name} has no power or gas of its own to set. Steer the assets that fill or empty it."
            : Case.IsScheduled && asset.KeepsRule(Case)
                ? $"{name} keeps its own rule under an optimal dispatch. Remove that from the case to steer it."
            : null;
        return fault is null
            ? Case.Roster.FirstSlots[Case.IndexOf(name)]
            : throw new InputException(new Location("set points"), fault);
    }

    private double Got(Asset asset)
    {
        var at = asset.MainTerminal!.Value;
        var dispatch = _simulation.Settled.Clearing.ControllerOf(asset.Name).Dispatch;
        return at.Kind switch
        {
            TerminalKind.Bus => dispatch.Power,
            TerminalKind.Node => dispatch.Gas,
            _ => State[Layout.Places[$"{Port.Table}.place.{at.Name}.{asset.Name}.{Port.Columns[0]}"]],
        };
    }
}

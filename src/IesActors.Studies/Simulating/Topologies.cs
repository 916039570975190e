using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>A solver for each way in which the networks are switched, since an outage or a shut valve can split them.</summary>
internal sealed class Topologies
{
    private const int MostKept = 64;

    private readonly Case _system;
    private readonly Offer[] _offers;
    private readonly Dispatch[] _dispatch;
    private readonly Series[] _switches;
    private readonly char[] _state;
    private readonly Dictionary<string, StepSolver> _solvers = [];
    private StepSolver? _only;

    public Topologies(Case system, Offer[] offers, Dispatch[] dispatch)
    {
        _system = system;
        _offers = offers;
        _dispatch = dispatch;
        _switches = [.. system.Power.Capacity.Where(capacity => capacity.Min == 0), .. system.Gas.Switches];
        _state = new char[_switches.Length];
        Linepack = system.Gas.CreateLinepack(system.StepHours);
    }

    /// <summary>Shared by all solvers, since the gas stays in the pipes through an outage.</summary>
    public Linepack? Linepack { get; }

    public StepSolver At(int step)
    {
        if (_switches.Length == 0)
        {
            _only ??= Create(_system);
            return _only;
        }

        for (var i = 0; i < _switches.Length; i++)
        {
            _state[i] = _switches[i][step] == 0 ? '0' : '1';
        }

        if (_solvers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(_state, out var known))
        {
            return known;
        }

        if (_solvers.Count == MostKept)
        {
            _solvers.Clear();
        }

        var solver = Create(_system.WithOutagesAt(step));
        _solvers[new string(_state)] = solver;
        return solver;
    }

    private StepSolver Create(Case system) => new(system, _offers, _dispatch, Linepack);
}

using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>A solver for each set of lines and pipes that are out at once, since an outage can split a network.</summary>
internal sealed class Topologies(Case system, Offer[] offers, Dispatch[] dispatch)
{
    private const int MostKept = 64;

    private readonly Series[] _switching =
    [
        .. system
            .Power.Capacity.Concat(system.Gas.Links.Select(link => link.Capacity))
            .Where(capacity => capacity.Min == 0),
    ];
    private readonly Dictionary<string, StepSolver> _solvers = [];
    private StepSolver? _only;

    /// <summary>Shared by all solvers, since the gas stays in the pipes through an outage.</summary>
    public Linepack? Linepack { get; } = system.Gas.CreateLinepack(system.StepHours);

    public StepSolver At(int step) =>
        _switching.Length == 0 ? _only ??= new StepSolver(system, offers, dispatch, Linepack) : Switched(step);

    private StepSolver Switched(int step)
    {
        var open = string.Concat(_switching.Select(capacity => capacity[step] == 0 ? '0' : '1'));
        if (!_solvers.ContainsKey(open) && _solvers.Count == MostKept)
        {
            _solvers.Clear();
        }

        return _solvers.TryGetValue(open, out var known)
            ? known
            : _solvers[open] = new StepSolver(system.WithOutagesAt(step), offers, dispatch, Linepack);
    }
}

using System.Numerics;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Networks.Power;

namespace IesActors.Studies.Simulating.Islands;

/// <summary>Wherever the groups of islands are solved.</summary>
internal interface IIslandHost
{
    /// <summary>Starts tasks that will probably be asked for, after other work of the caller's.</summary>
    void SendAhead(int step, IslandGroup[] groups);

    /// <summary>Returns when each group holds its solution. The step says which lines are out.</summary>
    /// <exception cref="NoSolutionException">That of the first group that has none.</exception>
    void Solve(int step, IslandGroup[] groups);
}

/// <summary>The AC flow of a network whose islands are large enough to be solved on other threads. The whole is then checked as any flow is.</summary>
internal sealed class IslandPowerFlow(MarketClearing clearing, IIslandHost? host)
    : AcPowerFlow(clearing.Case.Power.Network, clearing.Case.Power.Settings.Limits)
{
    [NotSaved]
    private readonly IslandGroup[] _groups =
    [
        .. IslandGroup.BusesOf(clearing.Case.Power.Network).Select(buses => IslandGroup.Of(clearing.Case.Power, buses)),
    ];

    [NotSaved]
    private readonly IIslandHost? _host = host;

    private bool _isFirst = true;

    /// <summary>Changes no result, whether or not these injections are then solved for.</summary>
    public void SendAhead(ReadOnlySpan<Complex> injection)
    {
        GiveTasks(injection);
        _host?.SendAhead(clearing.Step, _groups);
    }

    protected override void SolveEquations(ReadOnlySpan<Complex> injection)
    {
        GiveTasks(injection);
        if (_host is null)
        {
            Array.ForEach(_groups, group => group.Solve());
        }
        else
        {
            _host.Solve(clearing.Step, _groups);
        }

        _isFirst = false;
        Iterations = 0;
        Residual = 0;
        foreach (var group in _groups)
        {
            group.GiveSolution(this);
            Iterations = Math.Max(Iterations, group.Iterations);
            Residual = Math.Max(Residual, group.Residual);
        }

        UpdatePhasors();
    }

    private void GiveTasks(ReadOnlySpan<Complex> injection)
    {
        foreach (var group in _groups)
        {
            group.TakeTask(this, injection, _isFirst);
        }
    }
}

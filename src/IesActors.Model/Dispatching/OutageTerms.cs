using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Model.Dispatching;

/// <summary>
/// What the N-1 limits of a step need, without the limits themselves, of which few ever bind. Each rated branch has a variable
/// that reaches up to its emergency rating. A limit, once it is added, keeps the flow after one outage below that variable.
/// </summary>
internal sealed class OutageTerms
{
    /// <summary>In an AC flow, tangents stand in for a limit's circle, and stop this share short of closing in on it.</summary>
    public const double AcMargin = 1e-4;

    private readonly int[] _active;
    private readonly int[]? _reactive;
    private readonly int[] _worst;
    private readonly double[] _ratings;

    /// <param name="model">A step.</param>
    /// <param name="active">The column of each branch's active power, or -1 for one that is open.</param>
    /// <param name="reactive">The same for reactive power, in an AC flow.</param>
    public OutageTerms(StepModel model, int[] active, int[]? reactive)
    {
        var power = model.Case.Power;
        var network = power.At(model.First, model.Case.Assets).Network;
        Factors = OutageFactors.Of(network);
        _active = active;
        _reactive = reactive;
        _worst = new int[active.Length];
        _ratings = new double[active.Length];
        foreach (var (i, branch) in network.Branches.Index())
        {
            _ratings[i] = model[power.EmergencyCapacity[i]] * (reactive is null ? 1 : 1 - AcMargin);
            _worst[i] = -1;
            if (network.IsLive(branch) && double.IsFinite(_ratings[i]))
            {
                _worst[i] = model.Power("flow after an outage", upTo: _ratings[i]).Column;
                model.NetworkLimit(_worst[i], branch.Name, 1);
            }
        }
    }

    public OutageFactors Factors { get; }

    public bool IsAc => _reactive is not null;

    /// <summary>The branches that are closed and have an emergency rating.</summary>
    public IEnumerable<int> Rated => Enumerable.Range(0, _worst.Length).Where(branch => _worst[branch] >= 0);

    /// <summary>The variable that bounds a branch's flows after every outage, or -1.</summary>
    public int WorstColumn(int branch) => _worst[branch];

    public double Rating(int branch) => _ratings[branch];

    /// <summary>Of each branch, in MW and Mvar.</summary>
    public Complex[] Flows(double[] values)
    {
        double At(int column) => column < 0 ? 0 : values[column];

        return [.. _active.Select((column, branch) => new Complex(At(column), At(_reactive?[branch] ?? -1)))];
    }

    /// <summary>The terms of a branch's flow after the loss of another, along a direction in the plane of active and reactive power.</summary>
    public IEnumerable<Term> FlowAfter(int branch, int lost, Complex direction)
    {
        var share = Factors.Share(branch, lost);
        Term[] terms =
        [
            new(_active[branch], direction.Real),
            new(_active[lost], direction.Real * share),
            new(_reactive?[branch] ?? -1, direction.Imaginary),
            new(_reactive?[lost] ?? -1, direction.Imaginary * share),
        ];
        return terms.Where(term => term.Column >= 0 && term.Value != 0);
    }
}

using System.Numerics;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Power;

/// <summary>Lossless flow at 1 per unit: P = (θ_from − θ_to − shift) / (x · tap). Shunt conductance is a load.</summary>
internal sealed class DcPowerFlow : PowerFlow
{
    private const int MaxRefinements = 8;

    private readonly SparseLu<Scalar, double> _susceptance;
    private readonly double[] _mismatch;

    public DcPowerFlow(PowerNetwork network)
        : base(network)
    {
        var pattern = network.Pattern;
        _susceptance = new(pattern) { GuardsPivots = true };
        _mismatch = new double[network.Buses.Length];
        foreach (var branch in network.Branches.Where(network.IsLive))
        {
            if (branch.Reactance == 0)
            {
                throw new NoSolutionException($"Branch {branch.Name} has no reactance, which a DC flow needs.");
            }

            AddEnd(pattern, branch.From, branch.To, branch.DcSusceptance);
            AddEnd(pattern, branch.To, branch.From, branch.DcSusceptance);
        }

        for (var i = 0; i < network.Buses.Length; i++)
        {
            Voltage[i] = network.Buses[i].Role == BusRole.Dead ? 0 : 1;
            if (HasFixedAngle(i))
            {
                _susceptance.Values[pattern.Slot(i, i)].Value = 1;
            }
        }

        if (!_susceptance.TryFactorise(out var bus))
        {
            throw new NoSolutionException(
                $"The reactances at bus {network.Buses[bus].Name} cancel, so the DC flow has no solution."
            );
        }
    }

    public override (Complex From, Complex To) Flow(int branch)
    {
        var line = Network.Branches[branch];
        var flow = Network.IsLive(line)
            ? Network.BaseMva * line.DcSusceptance * (Angle[line.From] - Angle[line.To] - line.Shift)
            : 0;
        return (flow, -flow);
    }

    // The first solve is exact but for rounding, unless a pivot was raised. Further ones remove what that left.
    protected override void SolveEquations(ReadOnlySpan<Complex> injection)
    {
        var buses = Network.Buses;
        for (var i = 0; i < buses.Length; i++)
        {
            Angle[i] = buses[i].Role == BusRole.Reference ? buses[i].Angle : 0;
        }

        var error = Balance(injection);
        var previous = double.PositiveInfinity;
        for (var solve = 0; solve < MaxRefinements && error < previous / 2 && (solve == 0 || error > 1e-11); solve++)
        {
            _susceptance.Solve(_mismatch);
            for (var i = 0; i < buses.Length; i++)
            {
                Angle[i] += _mismatch[i];
            }

            previous = solve == 0 ? double.PositiveInfinity : error;
            error = Balance(injection);
        }

        Iterations = 1;
    }

    /// <summary>Fills the mismatches and the references' balancing power. Returns the largest mismatch, per unit.</summary>
    private double Balance(ReadOnlySpan<Complex> injection)
    {
        var buses = Network.Buses;
        for (var i = 0; i < buses.Length; i++)
        {
            _mismatch[i] = injection[i].Real - buses[i].Shunt.Real;
        }

        for (var i = 0; i < Network.Branches.Length; i++)
        {
            var flow = Flow(i).From.Real;
            _mismatch[Network.Branches[i].From] -= flow;
            _mismatch[Network.Branches[i].To] += flow;
        }

        var largest = 0.0;
        for (var i = 0; i < buses.Length; i++)
        {
            Balancing[i] = buses[i].Role == BusRole.Reference ? -_mismatch[i] : 0;
            _mismatch[i] = HasFixedAngle(i) ? 0 : _mismatch[i] / Network.BaseMva;
            largest = Math.Max(largest, Math.Abs(_mismatch[i]));
        }

        return largest;
    }

    private bool HasFixedAngle(int bus) => Network.Buses[bus].Role is BusRole.Reference or BusRole.Dead;

    private void AddEnd(SparsePattern pattern, int bus, int other, double susceptance)
    {
        if (!HasFixedAngle(bus))
        {
            _susceptance.Values[pattern.Slot(bus, bus)].Value += susceptance;
            _susceptance.Values[pattern.Slot(bus, other)].Value -= susceptance;
        }
    }
}

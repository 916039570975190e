using System.Numerics;

namespace IesActors.Networks.Power;

/// <summary>A power flow that keeps its matrices, and its last solution as the next starting point.</summary>
internal abstract class PowerFlow(PowerNetwork network)
{
    private readonly PowerCheck _check = new(network);

    public PowerNetwork Network { get; } = network;

    /// <summary>Per unit.</summary>
    public double[] Voltage { get; } = new double[network.Buses.Length];

    /// <summary>Radians.</summary>
    public double[] Angle { get; } = new double[network.Buses.Length];

    /// <summary>MVA that each bus injects beyond its schedule: balancing power and the regulators' reactive power.</summary>
    public Complex[] Balancing { get; } = new Complex[network.Buses.Length];

    public int Iterations { get; protected set; }

    /// <summary>The mismatch left at the worst bus, in MVA.</summary>
    public double Residual { get; protected set; }

    /// <summary>Solves for net injections in MW and Mvar.</summary>
    /// <exception cref="NoSolutionException">The equations have no solution that could be found.</exception>
    public void Solve(ReadOnlySpan<Complex> injection)
    {
        SolveEquations(injection);
        if (_check.FindUnbalancedBus(this, injection) is >= 0 and var bus)
        {
            throw new NoSolutionException(
                $"The power flow found no valid state: bus {Network.Buses[bus].Name} would not balance. Check for impedances near it that cancel, or are extremely small."
            );
        }
    }

    /// <summary>MVA flowing into a branch at each end.</summary>
    public abstract (Complex From, Complex To) Flow(int branch);

    /// <summary>MW drawn by the buses' shunts.</summary>
    public double ShuntDraw()
    {
        var draw = 0.0;
        for (var i = 0; i < Voltage.Length; i++)
        {
            draw += Network.Buses[i].Shunt.Real * Voltage[i] * Voltage[i];
        }

        return draw;
    }

    /// <summary>MW lost in the branches.</summary>
    public double BranchLosses()
    {
        var losses = 0.0;
        for (var i = 0; i < Network.Branches.Length; i++)
        {
            var (from, to) = Flow(i);
            losses += from.Real + to.Real;
        }

        return losses;
    }

    protected abstract void SolveEquations(ReadOnlySpan<Complex> injection);
}

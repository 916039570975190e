using System.Numerics;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Power;

/// <summary>The bus admittance matrix in compressed rows, with each entry's place in the Jacobian.</summary>
internal sealed class Admittance
{
    public Admittance(PowerNetwork network)
    {
        var count = network.Buses.Length;
        Pattern = network.Pattern;
        Diagonal = [.. network.Buses.Select(bus => bus.Shunt / network.BaseMva)];
        Branches = [.. network.Branches.Select(branch => network.IsLive(branch) ? TwoPort.Of(branch) : default)];
        var entries = new Complex[Pattern.SlotCount];
        var neighbours = new List<int>[count];
        for (var i = 0; i < count; i++)
        {
            neighbours[i] = [];
        }

        for (var i = 0; i < Branches.Length; i++)
        {
            var (branch, y) = (network.Branches[i], Branches[i]);
            if (network.IsLive(branch))
            {
                Diagonal[branch.From] += y.FromFrom;
                Diagonal[branch.To] += y.ToTo;
                entries[Pattern.Slot(branch.From, branch.To)] += y.FromTo;
                entries[Pattern.Slot(branch.To, branch.From)] += y.ToFrom;
                if (!neighbours[branch.From].Contains(branch.To))
                {
                    neighbours[branch.From].Add(branch.To);
                    neighbours[branch.To].Add(branch.From);
                }
            }
        }

        Start = new int[count + 1];
        Column = [.. neighbours.SelectMany(row => row)];
        Slot = new int[Column.Length];
        Value = new Complex[Column.Length];
        for (var i = 0; i < count; i++)
        {
            Start[i + 1] = Start[i] + neighbours[i].Count;
            for (var e = Start[i]; e < Start[i + 1]; e++)
            {
                Slot[e] = Pattern.Slot(i, Column[e]);
                Value[e] = entries[Slot[e]];
            }
        }
    }

    public SparsePattern Pattern { get; }

    public TwoPort[] Branches { get; }

    public Complex[] Diagonal { get; }

    public int[] Start { get; }

    public int[] Column { get; }

    public Complex[] Value { get; }

    public int[] Slot { get; }

    internal readonly record struct TwoPort(Complex FromFrom, Complex FromTo, Complex ToFrom, Complex ToTo)
    {
        public static TwoPort Of(Branch branch)
        {
            var series = 1 / new Complex(branch.Resistance, branch.Reactance);
            var own = series + new Complex(branch.Conductance / 2, branch.Charging / 2);
            var ratio = Complex.FromPolarCoordinates(branch.Tap, branch.Shift);
            return new(own / (branch.Tap * branch.Tap), -series / Complex.Conjugate(ratio), -series / ratio, own);
        }
    }
}

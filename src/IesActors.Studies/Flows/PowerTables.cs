using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows;

/// <summary>Lays out buses.csv and branches.csv in a frame, and fills them from a solved flow.</summary>
internal sealed class PowerTables
{
    private readonly int _offset;

    public PowerTables(PowerNetwork network, IReadOnlyList<int> branchNumbers, ref int offset)
    {
        _offset = offset;
        var buses = network.Buses;
        Tables =
        [
            FrameTable.Packed(
                "buses",
                ["bus"],
                ["vm_pu", "va_deg", "p_mw", "q_mvar"],
                buses.Select(bus => new[] { bus.Name }),
                ref offset
            ),
            FrameTable.Packed(
                "branches",
                ["index", "branch", "from", "to"],
                ["p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar", "loading_percent"],
                network.Branches.Select(
                    (branch, i) =>
                        new[] { $"{branchNumbers[i]}", branch.Name, buses[branch.From].Name, buses[branch.To].Name }
                ),
                ref offset
            ),
        ];
    }

    public FrameTable[] Tables { get; }

    public static double Loading(PowerFlow flow, int branch)
    {
        var (from, to) = flow.Flow(branch);
        return Math.Sqrt(
            Math.Max(
                (from.Real * from.Real) + (from.Imaginary * from.Imaginary),
                (to.Real * to.Real) + (to.Imaginary * to.Imaginary)
            )
        );
    }

    public void Fill(Span<double> frame, PowerFlow flow, ReadOnlySpan<Complex> injection, Series[] capacity, int step)
    {
        var at = _offset;
        for (var i = 0; i < injection.Length; i++)
        {
            var net = flow.Network.Buses[i].Role == BusRole.Dead ? 0 : injection[i] + flow.Balancing[i];
            (frame[at++], frame[at++]) = (flow.Voltage[i], double.RadiansToDegrees(flow.Angle[i]));
            (frame[at++], frame[at++]) = (net.Real, flow is DcPowerFlow ? 0 : net.Imaginary);
        }

        for (var i = 0; i < capacity.Length; i++)
        {
            var (from, to) = flow.Flow(i);
            (frame[at++], frame[at++], frame[at++], frame[at++]) = (from.Real, from.Imaginary, to.Real, to.Imaginary);
            frame[at++] = double.IsFinite(capacity[i][step]) ? 100 * Loading(flow, i) / capacity[i][step] : double.NaN;
        }
    }
}

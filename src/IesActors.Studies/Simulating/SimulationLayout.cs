using IesActors.Input.Binding;
using IesActors.Model.Assets.CngFleets;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Studies.Flows;

namespace IesActors.Studies.Simulating;

/// <summary>Where each result of a step lies in its frame: the actors' readings, the balance, then the networks.</summary>
internal sealed class SimulationLayout
{
    private readonly Case _system;
    private readonly PowerTables _power;
    private readonly int _gasOffset;

    public SimulationLayout(Case system)
    {
        _system = system;
        var offset = system.Roster.Readings;
        Tables =
        [
            .. system
                .Roster.Slots.GroupBy(slot => slot.Participant.Table)
                .Select(type => new FrameTable(
                    type.Key,
                    [type.First().Participant is PipelineNode ? "node" : "asset"],
                    type.First().Participant.Columns,
                    [.. type.Select(slot => new FrameRow([slot.Name], slot.FirstReading))]
                )
                {
                    States =
                        type.First().Participant is CngFleet
                            ? [.. Enum.GetNames<TruckState>().Select(KeyInfo.SnakeCase)]
                            : null,
                }),
        ];
        Tables.Add(
            FrameTable.Packed(
                "balance",
                [],
                ["losses_mw", "unserved_mw", "dumped_mw", "compressor_fuel_m3_h"],
                [
                    [],
                ],
                ref offset
            )
        );
        _power = new PowerTables(system.Power.Network, system.Power.BranchNumbers, ref offset);
        Tables.AddRange(_power.Tables);
        _gasOffset = offset;
        var gas = system.Gas.Settings;
        Tables.Add(
            FrameTable.Packed(
                "pipes",
                ["pipe", "from", "to"],
                ["flow_m3_h", "flow_kg_s", "loading_percent"],
                gas.Pipes.Select(pipe => new[] { pipe.Name, pipe.From, pipe.To }),
                ref offset
            )
        );
        Tables.Add(
            FrameTable.Packed(
                "compressors",
                ["compressor", "from", "to"],
                ["flow_m3_h", "flow_kg_s", "loading_percent", "fuel_m3_h", "ratio"],
                gas.Compressors.Select(unit => new[] { unit.Name, unit.From, unit.To }),
                ref offset
            )
        );
        Tables.AddRange(
            gas.Linepack
                ?
                [
                    FrameTable.Packed(
                        "linepack",
                        [],
                        ["linepack_m3"],
                        [
                            [],
                        ],
                        ref offset
                    ),
                ]
                : []
        );
        Width = offset;
    }

    public List<FrameTable> Tables { get; }

    public int Width { get; }

    public void Fill(Span<double> frame, ReadOnlySpan<double> readings, StepBalance balance, StepSolver solver)
    {
        readings.CopyTo(frame);
        ReadOnlySpan<double> totals = [balance.Losses, balance.Unserved, balance.Dumped, balance.Fuel];
        totals.CopyTo(frame[readings.Length..]);
        _power.Fill(
            frame,
            solver.Power.SolvedFlow(),
            solver.Power.Injection,
            _system.Power.Capacity,
            solver.Board.Step
        );
        if (solver.Gas?.Flow is not { } gas)
        {
            return;
        }

        var (at, density) = (_gasOffset, _system.Gas.Settings.Density ?? double.NaN);
        for (var i = 0; i < _system.Gas.Links.Length; i++)
        {
            var capacity = _system.Gas.Links[i].Capacity[solver.Board.Step];
            (frame[at++], frame[at++], frame[at++]) = (
                gas.Flow[i],
                gas.Flow[i] * density / 3600,
                double.IsFinite(capacity) ? 100 * Math.Abs(gas.Flow[i]) / capacity : double.NaN
            );
            if (gas.Network.Links[i] is { Compression: not null } link)
            {
                (frame[at++], frame[at++]) = (link.Fuel * gas.Flow[i], gas.Pressure(link.To) / gas.Pressure(link.From));
            }
        }

        frame[at..].Fill(gas.Linepack?.Total ?? 0);
    }
}

using IesActors.Model.Grids;
using IesActors.Networks.Gas;
using IesActors.Studies.Carriers;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Flows;

namespace IesActors.Studies.Simulating;

/// <summary>Where each result of a step lies in its frame: the actors' readings, the balance, then the networks.</summary>
internal sealed class SimulationLayout
{
    private readonly Case _system;
    private readonly PowerTables _power;
    private readonly int _linkOffset;
    private readonly int _gasOffset;
    private readonly int _priceOffset;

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
                    [type.First().Participant is Asset ? "asset" : "node"],
                    type.First().Participant.Outputs.ColumnNames,
                    [.. type.Select(slot => new FrameRow([slot.Name], slot.FirstReading))]
                )
                {
                    States = type.First().Participant.Outputs.States,
                }),
        ];
        Tables.Add(
            FrameTable.Packed(
                "balance",
                [],
                ["losses_mw", "unserved_mw", "dumped_mw", "compressor_fuel_m3_h", "shunt_mw"],
                [
                    [],
                ],
                ref offset
            )
        );
        _power = new PowerTables(system.Power.Network, system.Power.BranchNumbers, ref offset);
        Tables.AddRange(_power.Tables);
        _linkOffset = offset;
        var links = system.Power.Settings.Links.Select(link => new[] { link.Name, link.From, link.To });
        Tables.Add(
            FrameTable.Packed("links", ["link", "from", "to"], ["flow_mw", "loading_percent"], links, ref offset)
        );
        _gasOffset = offset;
        var gas = system.Gas.Settings;
        AddGasLinks("pipe", gas.Pipes, [], ref offset);
        AddGasLinks("compressor", gas.Compressors, ["fuel_m3_h", "ratio"], ref offset);
        AddGasLinks("regulator", gas.Regulators, ["inlet_pressure_bar", "outlet_pressure_bar"], ref offset);
        AddGasLinks("valve", gas.Valves, ["open"], ref offset);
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
        _priceOffset = offset;
        if (system.IsScheduled)
        {
            PlaceLedger.AddTables(Tables, system, ref offset);
            PriceTables.AddTo(Tables, system, ref offset);
        }

        Width = offset;
    }

    public List<FrameTable> Tables { get; }

    public int Width { get; }

    public void Fill(Span<double> frame, ReadOnlySpan<double> readings, StepBalance balance, ISettledStep settled)
    {
        readings.CopyTo(frame);
        ReadOnlySpan<double> totals = [balance.Losses, balance.Unserved, balance.Dumped, balance.Fuel, balance.Shunts];
        totals.CopyTo(frame[readings.Length..]);
        var step = settled.Clearing.Step;
        _power.Fill(frame, settled.PowerFlow, settled.Injection, _system.Power.Capacity, step);
        for (var i = 0; i < settled.LinkFlows.Length; i++)
        {
            var capacity = _system.Power.Settings.Links[i].Capacity[step];
            frame[_linkOffset + (2 * i)] = settled.LinkFlows[i];
            frame[_linkOffset + (2 * i) + 1] = double.IsFinite(capacity)
                ? 100 * settled.LinkFlows[i] / capacity
                : double.NaN;
        }

        if (settled.GasFlow is { } gas)
        {
            FillGas(frame[.._priceOffset], gas, step);
        }

        settled.WritePrices(frame[_priceOffset..]);
    }

    private void FillGas(Span<double> frame, GasFlow gas, int step)
    {
        var rest = frame[_gasOffset..];
        var density = _system.Gas.Settings.Density ?? double.NaN;
        for (var i = 0; i < _system.Gas.Links.Length; i++)
        {
            var settings = _system.Gas.Links[i];
            var link = gas.Network.Links[i];
            var capacity = settings.Capacity[step];
            var loading = double.IsFinite(capacity) ? 100 * Math.Abs(gas.Flow[i]) / capacity : double.NaN;
            rest = Put(rest, gas.Flow[i], gas.Flow[i] * density / 3600, loading);
            rest = settings switch
            {
                CompressorSettings => Put(rest, gas.Fuel(i), gas.Pressure(link.To) / gas.Pressure(link.From)),
                RegulatorSettings => Put(rest, gas.Pressure(link.From), gas.Pressure(link.To)),
                ValveSettings => Put(rest, link.InService ? 1 : 0),
                _ => rest,
            };
        }

        rest.Fill(gas.Linepack?.Total ?? 0);
    }

    /// <summary>Returns what is left of the frame after the values.</summary>
    private static Span<double> Put(Span<double> frame, params ReadOnlySpan<double> values)
    {
        values.CopyTo(frame);
        return frame[values.Length..];
    }

    private void AddGasLinks(string kind, IEnumerable<GasLinkSettings> links, string[] ownColumns, ref int offset) =>
        Tables.Add(
            FrameTable.Packed(
                kind + "s",
                [kind, "from", "to"],
                ["flow_m3_h", "flow_kg_s", "loading_percent", .. ownColumns],
                links.Select(link => new[] { link.Name, link.From, link.To }),
                ref offset
            )
        );
}

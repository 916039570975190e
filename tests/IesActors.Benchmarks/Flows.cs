using System.Numerics;
using System.Runtime.InteropServices;
using IesActors.Input.Diagnostics;
using IesActors.Input.Files;
using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Cases;
using IesActors.Model.Grids;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;

namespace IesActors.Benchmarks;

/// <summary>The networks are loaded and ordered beforehand. A single flow starts afresh each time.</summary>
internal static class Flows
{
    public static async Task Ac()
    {
        var file = MatpowerCase.Of(
            DiskFiles.Read(Bench.Reference("data/power/case1354pegase.m"), new Location("benchmark"))
        );
        var (flow, injection) = (
            new AcPowerFlow(new PowerNetwork(file.BaseMva, file.Buses, file.Branches), ReactiveLimits.Ignored),
            file.Injections()
        );
        var seconds = await Bench.Hot(() =>
        {
            flow.StartFlat();
            flow.Solve(injection);
            flow.BranchLosses();
        });
        Bench.Show(
            "an AC flow of case1354pegase from a flat start",
            $"{1000 * seconds:F2} ms, {flow.Iterations} iterations"
        );
        await Peer.Compare("pandapower", seconds, flow.Voltage.Min());
    }

    /// <summary>A synthetic feeder of 1,000 buses with ten loops. Each load is drawn anew for each flow, from 20 % to 180 % of its mean.</summary>
    public static async Task Batch()
    {
        const int Buses = 1000,
            Count = 1000;
        var random = new Random(1);
        var ends = Enumerable
            .Range(1, Buses - 1)
            .Select(bus => (From: random.Next(Math.Max(0, bus - 60), bus), To: bus))
            .Concat(Enumerable.Range(1, 10).Select(i => (From: 37 * i, To: Buses - (41 * i))));
        Branch[] lines =
        [
            .. ends.Select(
                (end, i) =>
                    new Branch(
                        $"{i}",
                        end.From,
                        end.To,
                        4e-4 * (1 + random.NextDouble()),
                        3e-4 * (1 + random.NextDouble())
                    )
            ),
        ];
        var network = new PowerNetwork(
            1,
            [
                .. Enumerable
                    .Range(0, Buses)
                    .Select(i => new Bus($"{i}") { Role = i == 0 ? BusRole.Reference : BusRole.Load }),
            ],
            lines
        );
        Complex[] injections =
        [
            .. Enumerable
                .Range(0, Buses * Count)
                .Select(_ => -0.01 * (0.2 + (1.6 * random.NextDouble())) * new Complex(1, 0.3)),
        ];
        var (flow, voltages) = (new AcPowerFlow(network, ReactiveLimits.Ignored), new double[injections.Length]);
        var seconds = await Bench.Median(7, () =>
        {
            for (var i = 0; i < Count; i++)
            {
                flow.Solve(injections.AsSpan(i * Buses, Buses));
                flow.Voltage.CopyTo(voltages, i * Buses);
            }
        });
        Bench.Show(
            $"{Count} AC flows of a synthetic feeder of {Buses} buses",
            $"{1000 * seconds:F0} ms, down to {voltages.Min():F3} pu"
        );
        await Bench.InFolder(folder =>
        {
            string[] files = [Path.Combine(folder, "lines"), Path.Combine(folder, "injections")];
            File.WriteAllBytes(
                files[0],
                MemoryMarshal.AsBytes<double>([
                    .. lines.SelectMany(line => new[] { line.From, line.To, line.Resistance, line.Reactance }),
                ])
            );
            File.WriteAllBytes(files[1], MemoryMarshal.AsBytes<Complex>(injections));
            return Peer.Compare("power_grid_model", seconds, voltages.Average(), files);
        });
    }

    public static async Task Gas()
    {
        var system = CaseSource.Open(Bench.Reference("cases/gas-flow/schutterwald.yaml")).Load(Study.Flow);
        var (flow, nodes) = (new GasFlow(system.Gas.Network), Enumerable.Range(0, system.Gas.Nodes.Count).ToList());
        system
            .Assets.OfType<GasLoad>()
            .ToList()
            .ForEach(load => flow.Demand[system.Gas.IndexOf(load.Node)] += load.Demand[0]);
        nodes.ForEach(i => flow.HeldPressure[i] = system.Gas.Nodes[i].Pressure?[0] ?? 0);
        var seconds = await Bench.Hot(() => flow.Solve(fromRest: true));
        Bench.Show("a gas flow of schutterwald from rest", $"{1000 * seconds:F2} ms, {flow.Iterations} iterations");
        await Peer.Compare(
            "pandapipes",
            seconds,
            nodes.Min(i => flow.Pressure(i) - system.Gas.Network.Nodes[i].Ambient)
        );
    }
}

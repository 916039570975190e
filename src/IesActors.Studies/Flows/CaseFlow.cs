using System.Numerics;
using IesActors.Model.Assets.ThermalPlants;
using IesActors.Model.Grids;
using IesActors.Model.Stepping;
using IesActors.Networks.Power;
using IesActors.Studies.Flows.Outages;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Flows;

/// <summary>The flows of a case's first step, dispatched by the case's own method.</summary>
internal sealed class CaseFlow(CaseSource source, Case system, FlowOptions options, CancellationToken cancel)
{
    /// <summary>Only the first step of a window is followed, so only that needs a valid dispatch. No step is shorter than this.</summary>
    public const string FirstStepOnly = "dispatch.commit=0.001 s";

    private readonly Summary _summary = Summary.Of("flow", system.Name);

    public IntactFlow Run()
    {
        using var simulation = new Simulation(system, new PackedActors(system), new() { Cancel = cancel });
        var chunk = Advance(simulation);
        List<Violation> violations =
        [
            .. chunk.Violations,
            .. simulation.Finished ? [] : simulation.Violations.Take(all: true),
        ];
        var settled = simulation.Settled;
        var totals = simulation.Summarise().AsTask().GetAwaiter().GetResult();
        if (options.IsOptimal)
        {
            RequireLimits(violations);
            ReportOptimum(settled, totals);
        }

        _summary["losses_mw"] = settled.PowerFlow.BranchLosses();
        _summary["iterations"] = settled.Iterations;
        _summary["unserved_mw"] = totals["power.unserved_mwh"] / system.StepHours;
        _summary["gas_shortage_m3_h"] = totals.Numbers.GetValueOrDefault("gas.shortage_m3") / system.StepHours;
        foreach (
            var path in totals.Numbers.Keys.Where(path => path.StartsWith("violations.", StringComparison.Ordinal))
        )
        {
            _summary[path] = totals[path];
        }

        _summary.Warnings.AddRange(totals.Warnings.Where(warning => !SimulationSummary.IsOfYearlyFigures(warning)));
        var tables = simulation.Layout.Tables;
        void WriteTables(RunFolder folder)
        {
            AssetList.Write(folder, system);
            if (options.IsOptimal)
            {
                FlowTables.WriteGenerators(folder, Generators(settled));
            }

            FlowTables.Write(folder, tables, chunk.Frames, violations);
        }

        // An optimal flow leaves gas undelivered only at the case's own price for that.
        return new(_summary, WriteTables, () => new CaseOutages(source, system, settled, cancel))
        {
            FallsShort = !options.IsOptimal && _summary["gas_shortage_m3_h"] > StepBalance.Negligible,
        };
    }

    private void RequireLimits(List<Violation> violations)
    {
        var broken = violations.ConvertAll(violation => BrokenLimit.Of(violation).Describe());
        if (broken.Count > 0)
        {
            var reason = violations[0].Reason is { } cause ? $" It cannot be kept: {cause}." : "";
            var advice =
                !system.Power.Settings.ReactiveLimits
                && violations.Exists(violation =>
                    violation.Kind is ViolationKind.ReactiveLow or ViolationKind.ReactiveHigh
                )
                    ? " With --q-limits, a bus may give up its voltage to keep a reactive limit."
                    : "";
            throw new NoSolutionException(
                $"No flow was found that keeps the limits. The nearest has {Listing.Few(broken)}.{reason}{advice}"
            );
        }
    }

    // Packed actors answer at once, so nothing is waited for.
    private SimulationChunk Advance(Simulation simulation)
    {
        try
        {
            return simulation.Advance(maxSteps: 1).AsTask().GetAwaiter().GetResult();
        }
        catch (NoSolutionException failure)
            when (system
                    is { IsScheduled: false, Power: { File: { } file, Settings.Generators: GeneratorRule.SetPoint } }
                && system.Gas.Nodes.Count == 0
                && system.Sections.Assets is null
                && system.Power.Settings.Model == FlowModel.Ac
            )
        {
            throw SetPointBalance.Explain(failure, file, system.Power.Settings.LoadScale[0]);
        }
    }

    private void ReportOptimum(ISettledStep settled, Summary totals)
    {
        var buses = settled.PowerFlow.Network.Buses;
        FlowTables.Report(
            _summary,
            totals["total_cost"] / system.StepHours,
            Enumerable
                .Range(0, buses.Length)
                .Where(bus => buses[bus].Role != BusRole.Dead)
                .Select(settled.Worth.OfPower)
        );
        if (system.Assets.Where(asset => asset.KeepsRule(system)).Select(asset => asset.Name).ToList() is [_, ..] ruled)
        {
            _summary.Warnings.Add(
                $"The optimal flow leaves {Listing.Few(ruled)} to the rule or set point that the case gives."
            );
        }

        if (system.Assets.Any(asset => asset is ThermalPlant { FromFile: not null }))
        {
            _summary.Warnings.Add(
                "In this case the file's generators hold their voltage set points, their curved costs are cut into straight pieces, and angles have no limits. "
                    + "The cost therefore differs from that of --optimal on the file itself."
            );
        }
    }

    // A case gives the reactive power that holds a voltage to the bus, and has no cost by the hour for every type of asset.
    private IEnumerable<GeneratorRow> Generators(ISettledStep settled) =>
        system
            .Assets.Zip<Asset, Controller>(settled.Clearing.Controllers)
            .Where(entry => entry.First.Generates)
            .Select(
                (entry, i) =>
                    new GeneratorRow(
                        i + 1,
                        entry.First.Name,
                        entry.First.AtBus!,
                        new Complex(entry.Second.Dispatch.Power, ReactiveOf(entry.Second, settled.PowerFlow)),
                        Cost: double.NaN
                    )
            );

    private static double ReactiveOf(Controller asset, PowerFlow flow) =>
        flow is AcPowerFlow && flow.Network.Buses[asset.Bus].Role is BusRole.Regulated or BusRole.Reference
            ? double.NaN
            : asset.Dispatch.Reactive;
}

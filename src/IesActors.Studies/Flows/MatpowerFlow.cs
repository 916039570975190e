using System.Numerics;
using IesActors.Model.Grids;
using IesActors.Networks.Optimal;
using IesActors.Networks.Power;
using IesActors.Studies.Flows.Outages;

namespace IesActors.Studies.Flows;

/// <summary>The plain or the optimal flow of a MATPOWER file.</summary>
internal sealed class MatpowerFlow(MatpowerCase file, FlowOptions options, CancellationToken cancel)
{
    private readonly Summary _summary = Summary.Of("flow", Path.GetFileNameWithoutExtension(file.File));
    private readonly Complex[] _demand = Array.ConvertAll(file.Demand, demand => demand * options.LoadScale);

    private Action<RunFolder>? _writeTables;

    private ReactiveLimits Limits =>
        options.KeepsReactiveLimits ? ReactiveLimits.RegulatorsAndReference : ReactiveLimits.Ignored;

    public IntactFlow Run()
    {
        _summary.Warnings.AddRange(file.Warnings);
        var solved = options.IsOptimal ? SolveOptimal() : SolvePlain();

        // No bus was left to take over from a reference at its limit.
        var passesLimits =
            options.KeepsReactiveLimits
            && _summary["violations.reactive_low"] + _summary["violations.reactive_high"] > 0;
        if (passesLimits)
        {
            _summary.Warnings.Add(
                "No solution keeps to the reactive limits. These results pass them at the last bus that holds its voltage."
            );
        }

        return new(_summary, _writeTables!, () => new MatpowerOutages(file, _demand, solved, Limits))
        {
            FallsShort = passesLimits,
        };
    }

    private SolvedFlow SolvePlain()
    {
        var network = new PowerNetwork(file.BaseMva, file.Buses, file.Branches);
        SolvedFlow solved;
        try
        {
            solved = SolvedFlow.Of(network, file.Injections(), options.IsDc, Limits);
        }
        catch (NoSolutionException failure) when (!options.IsDc)
        {
            throw SetPointBalance.Explain(failure, file, loadScale: 1);
        }

        _summary.Warnings.AddRange(SetPointBalance.OverloadedReferences(file, solved.Flow));
        Write(solved, optimum: null);
        return solved;
    }

    private SolvedFlow SolveOptimal()
    {
        var asked = new MatpowerProblem(file, options.IsDc, options.LoadScale);
        var optimum = new OptimalPowerFlow(asked.Problem, cancel).Solve();
        var solved = OptimumCheck.Confirm(asked.Problem, optimum);
        var outputs = asked.Outputs(optimum);
        FlowTables.Report(_summary, outputs.Sum(output => output.Cost), optimum.Prices.Select(price => price.Real));
        _writeTables += folder =>
            FlowTables.WriteGenerators(
                folder,
                outputs.Select(output => new GeneratorRow(
                    output.Generator.Row + 1,
                    output.Generator.Name,
                    file.Buses[output.Generator.Bus].Name,
                    output.Power,
                    output.Cost
                ))
            );
        _summary.Warnings.AddRange(asked.Warnings());
        Write(solved, optimum);
        return solved;
    }

    private void Write(SolvedFlow solved, FlowOptimum? optimum)
    {
        var (flow, injection) = solved;
        var width = 0;
        var capacity = Array.ConvertAll(file.Ratings, rating => new Series(rating));
        var layout = new PowerTables(flow.Network, [.. Enumerable.Range(1, capacity.Length)], ref width);
        var frame = new double[width];
        layout.Fill(frame, flow, injection, capacity, 0);
        var tables = layout.Tables;
        if (optimum is not null)
        {
            tables =
            [
                tables[0].Append(["price_per_mwh", "price_per_mvarh"], ref width),
                tables[1].Append(["value_per_mwh"], ref width),
            ];
            var prices = optimum.Prices.SelectMany(price =>
                new[] { price.Real, options.IsDc ? double.NaN : price.Imaginary }
            );
            frame = [.. frame, .. prices, .. optimum.RatingValues];
        }

        var violations = new Violations();
        violations.Watch(0, flow, capacity);
        var broken = violations.Take(all: true);
        _writeTables += folder => FlowTables.Write(folder, tables, frame, broken);

        var buses = flow.Network.Buses;
        var dark = Enumerable
            .Range(0, buses.Length)
            .Where(i => buses[i].Role == BusRole.Dead && _demand[i].Real > 0)
            .ToList();
        _summary["losses_mw"] = flow.BranchLosses();
        _summary["iterations"] = optimum?.Iterations ?? flow.Iterations;
        _summary["unserved_mw"] = dark.Sum(i => _demand[i].Real);
        _summary["shunt_mw"] = flow.ShuntDraw();
        if (dark.Count > 0)
        {
            _summary.Warnings.Add(
                $"{_summary["unserved_mw"]:G6} MW are unserved: no generator reaches bus {Listing.Few(dark.Select(i => buses[i].Name))}."
            );
        }

        violations.Report(_summary);
    }
}

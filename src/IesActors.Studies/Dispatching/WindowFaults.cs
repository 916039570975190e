using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching;

/// <summary>Says in words what a solved window could not keep, and why.</summary>
internal sealed class WindowFaults(WindowBuilder window, WindowSolver solved)
{
    private const int MostShown = 5;

    private Case Case => window.Case;

    /// <summary>Null if the steps to be followed have a valid schedule. A limit of a network, or an asset's own rule, may give way in one.</summary>
    public NoSolutionException? Infeasibility(int committed, bool finalLevelsMustHold)
    {
        var breaches = solved.Broken.Where(breach =>
            breach.Soft.Period < committed && breach.Soft.Kind != SoftKind.Limit && !IsRule(breach.Soft)
        );
        var lines = breaches
            .DistinctBy(breach => (breach.Soft.Kind, breach.Soft.Name))
            .Select(Describe)
            .Concat(finalLevelsMustHold ? MissedFinalLevels() : [])
            .ToList();
        var heading = solved.IsInfeasibilityOpen
            ? "The search found no feasible commitment, though one may exist. A long --time-limit lets it search on."
            : "The window has no feasible dispatch.";
        return lines.Count == 0 ? null : new(string.Join('\n', lines.Take(MostShown).Prepend(heading)));
    }

    public IEnumerable<string> MissedFinalLevels()
    {
        foreach (var store in window.Stores.Values.Where(store => store.Miss(solved.Values) != 0))
        {
            var miss = store.Miss(solved.Values);
            var when = Case.Horizon.Describe(window.Periods[^1].First + window.Periods[^1].Span);
            yield return $"At {when}, {Title(store.Storage.Name)} {(miss > 0 ? "lacks" : "is over by")} {Math.Abs(miss):G6} {store.Storage.Good.Unit} "
                + "to end at its final level. Change that, or let it fill and empty faster.";
        }
    }

    /// <summary>The assets that are moved off their own rule in the steps to be followed.</summary>
    public IEnumerable<string> Overruled(int committed) =>
        solved
            .Broken.Where(breach => breach.Soft.Period < committed && IsRule(breach.Soft))
            .Select(breach => breach.Soft.Name);

    /// <summary>Why limits are broken in a period: the constraints whose duals carry the penalty.</summary>
    public string Reason(int period)
    {
        var step = window.Periods[period];
        var penalised = 2 * window.Ceiling * step.Hours;
        var causes = new List<string>();
        var forced = Enumerable
            .Range(0, step.Assets.Length)
            .Where(asset => IsForced(step.Assets[asset], penalised))
            .Select(asset => Case.Assets[asset].Name)
            .ToList();
        if (forced.Count > 0)
        {
            causes.Add($"{Listing.Few(forced)} must keep to a minimum or a rule");
        }

        if (
            Case.Power.Settings.ShortageCost is null
            && step.BusDemand.Where((demand, bus) => demand > 0 && solved.Duals[step.Bus(bus).Row] > penalised).Any()
        )
        {
            causes.Add("load cannot be shed without a power.shortage_cost");
        }

        var gasPenalised = penalised * PlanScales.GasEnergy;
        if (
            Case.Gas.Settings.ShortageCost is null
            && step.NodeDemand.Where((demand, node) => demand > 0 && solved.Duals[step.Node(node).Row] > gasPenalised)
                .Any()
        )
        {
            causes.Add("gas demand cannot be cut without a gas.shortage_cost");
        }

        bool IsHeld(string name) => Case.Gas.Nodes.Any(node => node.Name == name && node.Pressure is not null);

        if (
            solved.Broken.Exists(breach =>
                breach.Soft is { Kind: SoftKind.Limit } soft && soft.Period == period && IsHeld(soft.Name)
            )
        )
        {
            causes.Add("the supplies cannot hold the pressure");
        }

        return causes.Count > 0 ? string.Join("; ", causes) : "no dispatch keeps it at the set points of the network";
    }

    private bool IsForced(AssetTerms terms, double penalised)
    {
        var (first, count) = terms.Columns.GetOffsetAndLength(int.MaxValue);
        bool Presses(int column) =>
            window.Program.Columns[column] is { Lower: > 0 } bounds
            && solved.ReducedCosts[column] * bounds.Unit > penalised * window.Scales.Power / 100;

        return Enumerable.Range(first, count).Any(Presses)
            || (terms.RuleRow is { } row && Math.Abs(solved.Duals[row]) > penalised * PlanScales.GasEnergy);
    }

    private bool IsRule(SoftRow soft) =>
        soft.Kind == SoftKind.Asset && window.Context.Rules[Case.IndexOf(soft.Name)] is not null;

    private string Title(string store) => store == CarbonSettings.Budget ? store : $"{Case.Asset(store).Type} {store}";

    private string Describe(Breach breach)
    {
        var (soft, amount) = breach;
        var size = $"{Math.Abs(amount):G6}";
        var step = window.Periods[soft.Period];
        string Among(Func<Asset, AssetTerms, bool> concerned)
        {
            var here = Case
                .Assets.Where(
                    (asset, i) =>
                        (soft.Kind == SoftKind.Bus ? asset.AtBus : asset.AtNode) == soft.Name
                        && concerned(asset, step.Assets[i])
                )
                .ToList();
            return here.Count > 0 ? $" ({Listing.Few(here.Select(asset => asset.Name))})" : "";
        }

        var forced = Case
            .Assets.Where(asset => asset.Has(soft.Kind == SoftKind.Bus ? "min_output" : "min_rate"))
            .Select(asset => asset.Name)
            .ToList();
        var whose = forced.Count > 0 ? $" of {Listing.Few(forced)}" : "";
        var what = (soft.Kind, Lacks: amount > 0) switch
        {
            (SoftKind.Store, _) when soft.Name == CarbonSettings.Budget =>
                $"the emissions pass carbon.cap by {size} t. Raise it, or price shortage with power.shortage_cost.",
            (SoftKind.Store, var lacks) =>
                $"{Title(soft.Name)} {(lacks ? "lacks" : "cannot get rid of")} {size} {Case.Store(soft.Name).Good.Unit} to keep within its limits. Widen them, or let it fill and empty faster.",
            (SoftKind.Bus, true) =>
                $"bus {soft.Name}{Among((_, terms) => terms.PowerDemand > 0)} lacks {size} MW. Add supply, or price shortage with power.shortage_cost.",
            (SoftKind.Bus, false) =>
                $"bus {soft.Name} has {size} MW that nothing can take. Lower the 'min_output'{whose}, or allow exports.",
            (SoftKind.Node, true) =>
                $"node {soft.Name}{Among((asset, terms) => terms.GasDemand > 0 || asset.Has("min_output"))} lacks {size} m3/h. Add supply, or price shortage with gas.shortage_cost.",
            (SoftKind.Node, false) =>
                $"node {soft.Name} has {size} m3/h that nothing can take. Lower the 'min_rate'{whose}, or add demand or storage.",
            (SoftKind.Place, _) => Case.Place(soft.Name).Imbalance(amount),
            (SoftKind.Reserve, _) =>
                $"reserve {soft.Name} lacks {size} MW. Let more assets hold it, or give it a 'shortfall_cost'.",
            (SoftKind.Asset, _) =>
                $"{Title(soft.Name)} would have to ramp {size} MW further than it can. Raise its ramps, or add a plant that can follow.",
            _ => $"{soft.Name} misses its pressures by {size} bar². Check the held pressures and set points round it.",
        };
        return $"At {Case.Horizon.Describe(step.First)}, {what}";
    }
}

namespace IesActors.Model.Formulating;

/// <summary>The linear parts of an electric network in a period. Each method returns the columns that it adds.</summary>
internal static class PowerTransport
{
    /// <summary>
    /// The planning paper's Eq. 2, as a flow on each line and Kirchhoff's voltage law round each independent loop.
    /// It gives the same flows as distribution factors, from a sparser matrix. Returns the loops' rows too.
    /// </summary>
    public static Section AddDcLines(PeriodModel model)
    {
        var power = model.Case.Power;
        var branches = power.Network.Branches;
        var first = model.Program.Columns.Length;
        for (var i = 0; i < branches.Length; i++)
        {
            var line = i < power.Settings.Lines.Count ? power.Settings.Lines[i] : null;
            var capacity = model.Builder.Sized(line, branches[i].InService ? model[power.Capacity[i]] : 0);
            var flow = model.Power("flow", upTo: capacity, atLeast: -capacity);
            model.Inject(model.Bus(branches[i].From), -flow);
            model.Inject(model.Bus(branches[i].To), flow);
        }

        var firstLoop = model.Program.Rows.Length;

        // Σ ±(flow / (base · susceptance) + shift) = 0
        foreach (var loop in power.LoopsAt(model.First))
        {
            var row = model.Limit(0, 0);
            foreach (var (branch, sign) in loop)
            {
                model.Program.Put(row, first + branch, sign / (power.Network.BaseMva * branches[branch].DcSusceptance));
                model.Program.PutConstant(row, sign * branches[branch].Shift);
            }
        }

        for (var bus = 0; bus < power.Network.Buses.Length; bus++)
        {
            model.Program.PutConstant(model.Bus(bus).Row, -power.Network.Buses[bus].Shunt.Real);
        }

        return new(first..model.Program.Columns.Length, firstLoop..model.Program.Rows.Length);
    }

    public static Range AddLinks(PeriodModel model)
    {
        var first = model.Program.Columns.Length;
        foreach (var link in model.Case.Power.Settings.Links)
        {
            var flow = model.Power(
                "flow",
                upTo: model.Builder.Sized(link, model[link.Capacity]),
                price: model[link.Cost]
            );
            model.Inject(model.Bus(link.From), -flow);
            model.Inject(model.Bus(link.To), flow);
        }

        return first..model.Program.Columns.Length;
    }

    /// <summary>A column for each tier of a bus's load, and one for the rest if that has a price.</summary>
    public static Range AddShortage(PeriodModel model, int bus)
    {
        var first = model.Program.Columns.Length;
        if (model.BusDemand[bus] is { } demand)
        {
            var settings = model.Case.Power.Settings;
            var load = Math.Max(0, demand);
            var rest = 1.0;
            foreach (var tier in settings.ShortageTiers)
            {
                AddShedding(model, bus, tier.Share * load, tier.Cost);
                rest -= tier.Share;
            }

            if (settings.ShortageCost is { } cost)
            {
                AddShedding(model, bus, Math.Max(0, rest) * load, cost);
            }
        }

        return first..model.Program.Columns.Length;
    }

    /// <summary>
    /// The least and most that all else on a bus's island can ask of two flows there, by the period's balances so far.
    /// Lines within the island cancel in their sum.
    /// </summary>
    public static (double Least, double Most) RangeOfNeed(PeriodModel model, string bus, Term into, Term outOf)
    {
        var islandOf = model.Case.Power.Network.IslandOf;
        var island = islandOf[model.Case.Power.IndexOf(bus)];
        var rows = Enumerable
            .Range(0, islandOf.Length)
            .Where(i => islandOf[i] == island)
            .Select(i => model.Bus(i).Row)
            .ToHashSet();
        var injections = new Dictionary<int, double>();
        foreach (var entry in model.Program.Entries[model.FirstEntry..])
        {
            if (rows.Contains(entry.Row) && entry.Column != into.Column && entry.Column != outOf.Column)
            {
                injections[entry.Column] = injections.GetValueOrDefault(entry.Column) + entry.Value;
            }
        }

        var least = rows.Sum(row => model.Program.Rows[row].Lower);
        var most = least;
        foreach (var (index, factor) in injections.Where(injection => injection.Value != 0))
        {
            var column = model.Program.Columns[index];
            least -= Math.Max(factor * column.Lower, factor * column.Upper);
            most -= Math.Min(factor * column.Lower, factor * column.Upper);
        }

        return (least, most);
    }

    private static void AddShedding(PeriodModel model, int bus, double most, Series cost) =>
        model.Inject(
            model.Bus(bus),
            model.Power("shortage", upTo: most, price: model[cost], kind: CostKind.PowerShortage)
        );
}

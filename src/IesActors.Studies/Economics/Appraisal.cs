using IesActors.Model.Assets.Batteries;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Economics;

/// <summary>Runs an alternative to the case, for its summary alone.</summary>
/// <exception cref="NoSolutionException">The case has no solution.</exception>
internal delegate Task<Summary> ComparisonRun(Alternative alternative);

/// <summary>
/// Judges investments by what the system gains with them, against a run in which they stand idle. Assets that cannot work
/// without each other, as a plant and its trucks, are judged together as one venture.
/// </summary>
internal sealed class Appraisal(Case system, Summary summary, ComparisonRun run)
{
    private static readonly string[] Keys =
    [
        "capital_cost",
        "annual_margin",
        "npv",
        "irr",
        "simple_payback_years",
        "discounted_payback_years",
        "lifetime_profit",
        "paper_payback_years",
        "levelised_cost_per_m3",
    ];

    private static readonly string[] WearKeys = ["cycles_per_year", "service_life_years", "worn_annual_margin"];

    // By battery with a fade. Null if it cannot be valued.
    private readonly Dictionary<Participant, Wear?> _wear = [];

    private readonly SmallTable _table = new(
        "cash_flow.csv",
        ["venture", "year", "margin", "upkeep", "purchases", "salvage", "net", "discounted", "cumulative_discounted"],
        []
    );

    public static bool Gives(string path) => Keys.Concat(WearKeys).Contains(path[(path.LastIndexOf('.') + 1)..]);

    /// <summary>Adds the figures of each venture under its assets, and those of all together under economics.</summary>
    public static async Task<Summary> AddTo(Summary summary, Case system, ComparisonRun run)
    {
        await new Appraisal(system, summary, run).Add();
        return summary;
    }

    /// <summary>The same, with every run on this thread, so that nothing is waited for.</summary>
    public static Summary AddTo(Summary summary, Case system, CancellationToken cancel) =>
        AddTo(summary, system, other =>
                Task.FromResult(Simulation.RunPacked(other.Of(system), other.IdleIn(system), cancel: cancel))
            )
            .GetAwaiter()
            .GetResult();

    /// <summary>The most runs that it asks for: one for each fading battery and each venture, and one for several ventures together.</summary>
    public static int MostRuns(Case system)
    {
        var ventures = VenturesOf(system).Count;
        var fading = system.Assets.OfType<Battery>().Count(battery => battery.Fade is not null);
        return ventures == 0 ? 0 : fading + ventures + (ventures > 1 ? 1 : 0);
    }

    private static List<List<Asset>> VenturesOf(Case system)
    {
        // A venture is named by the last asset with an investment along the chain of each member.
        IEnumerable<Asset> Chain(Asset asset) =>
            asset.DependsOn is { } next ? Chain(system.Asset(next)).Prepend(asset) : [asset];
        return system
            .Assets.GroupBy(asset => Chain(asset).LastOrDefault(link => link.Investment.Count > 0))
            .Where(venture => venture.Key is not null)
            .Select(venture => venture.ToList())
            .ToList();
    }

    private async Task Add()
    {
        var ventures = VenturesOf(system);
        if (ventures.Count == 0)
        {
            return;
        }

        foreach (var battery in system.Assets.OfType<Battery>().Where(battery => battery.Fade is not null))
        {
            _wear[battery] = await WearOf(battery);
        }

        var results = new List<(List<Asset> Invested, double[] Figures)>();
        foreach (var venture in ventures)
        {
            var invested = Invested(venture);
            results.Add((invested, await Judge([.. venture], string.Join('+', invested.Select(asset => asset.Name)))));
        }

        Put(
            "economics",
            results.Count == 1 ? results[0].Figures : await Judge([.. ventures.SelectMany(venture => venture)], "all")
        );
        foreach (var (invested, figures) in results)
        {
            invested.ForEach(asset =>
                Put($"assets.{asset.Name}", [new Capital(system, [asset], summary).Price, .. figures.Skip(1)])
            );
        }

        foreach (var (battery, wear) in _wear)
        {
            var parent = $"assets.{battery.Name}";
            double[] figures = wear is null
                ? [double.NaN, double.NaN, double.NaN]
                : [wear.CyclesPerYear, wear.Life, summary[$"{parent}.annual_margin"] - wear.MarginLost];
            Put(parent, figures, WearKeys);
        }

        summary.Tables.Add(_table);
    }

    private static List<Asset> Invested(IEnumerable<Asset> members) =>
        [.. members.Where(asset => asset.Investment.Count > 0)];

    private void Put(string parent, double[] figures, string[]? keys = null)
    {
        foreach (var (key, value) in (keys ?? Keys).Zip(figures))
        {
            summary[$"{parent}.{key}"] = value;
        }
    }

    private async Task<double[]> Judge(HashSet<Participant> members, string name)
    {
        var built = new Capital(
            system,
            members.OfType<Asset>().OrderBy(asset => asset.Name, StringComparer.Ordinal),
            summary
        );
        var items = built.Items;
        var capital = built.Price;
        var fading = _wear.Where(entry => members.Contains(entry.Key)).Select(entry => entry.Value).ToList();
        if (fading.Contains(null) || await Without(members, name) is not { } without)
        {
            return [capital, .. Keys.Skip(1).Select(_ => double.NaN)];
        }

        var years = (int)Math.Ceiling((system.Economics.Life ?? items.Max(entry => entry.Item.Life)) - 1e-9);
        var rate = system.Economics.DiscountRate
            ?? (capital > 0 ? items.Sum(entry => entry.Price * entry.Item.Interest) / capital : items[0].Item.Interest);
        var margin = Books.OperatingResult(summary) - Books.OperatingResult(without);
        var wear = fading.OfType<Wear>().ToList();
        var lasting = items.ConvertAll(entry =>
            entry with
            {
                Item = wear.Find(battery => battery.Item == entry.Item)?.Shortened ?? entry.Item,
            }
        );
        var annuities = lasting.Sum(entry => entry.Price * entry.Item.AnnuityFactor);
        var flow = new CashFlow(lasting, margin, years, rate, wear);
        Tabulate(name, flow);

        // The levelised cost is the gas price at which the net present value would be zero.
        double GasMade(Summary run) =>
            system.Assets.Sum(asset => run.Numbers.GetValueOrDefault($"assets.{asset.Name}.gas_produced_m3"))
            * Books.HoursPerYear
            / run["hours"];
        var (gas, revenue) = (
            GasMade(summary) - GasMade(without),
            summary["economics.annual_gas_revenue"] - without["economics.annual_gas_revenue"]
        );
        var makesGas =
            gas > 0 && members.Any(member => summary.Numbers.ContainsKey($"assets.{member.Name}.gas_produced_m3"));

        // The truck paper divides the annuities of the whole life by a profit that is already net of them.
        var profit = flow.MeanMargin - flow.Upkeep - annuities;
        return
        [
            capital,
            margin,
            flow.NetPresentValue,
            flow.InternalRate(),
            flow.Payback(0),
            flow.Payback(rate),
            years * profit,
            profit > 0 && capital > 0 ? years * annuities / profit : double.NaN,
            makesGas ? (revenue - (flow.NetPresentValue / flow.YearsWorth)) / gas : double.NaN,
        ];
    }

    // A battery's margin is not in proportion to its capacity, so the case is run again with the capacity that it has last.
    private async Task<Wear?> WearOf(Battery battery)
    {
        var wear = Wear.Of(battery, battery.Fade!, summary);
        if (wear.Life < InvestmentItem.ShortestLife)
        {
            summary.Warnings.Add(
                $"{battery.Name} cannot be valued, because it wears out within {wear.Life * 365:G3} days. Check its 'fade'."
            );
            return null;
        }

        if (battery.MaxEnergy == 0 || wear.LastCapacity == 1)
        {
            return wear;
        }

        if (wear.Life < wear.Item.Life * (1 - 1e-9))
        {
            summary.Warnings.Add(
                $"{battery.Name} wears out after {wear.Life:G3} years, which npv, irr and the paybacks count. "
                    + $"annual_cost and the annual profits spread the price of '{wear.Item.Name}' over its 'life' of {wear.Item.Life:G3}."
            );
        }

        try
        {
            var faded = await run(new(Idle: [], Faded: battery.Name, wear.LastCapacity));
            return wear with { MarginLost = Books.OperatingResult(summary) - Books.OperatingResult(faded) };
        }
        catch (NoSolutionException error)
        {
            summary.Warnings.Add(
                $"{battery.Name} cannot be valued, because the system has no solution once it has faded. {error.Message}"
            );
            return null;
        }
    }

    private async Task<Summary?> Without(HashSet<Participant> members, string name)
    {
        try
        {
            var without = await run(new(Idle: [.. members.Select(member => member.Name)]));
            bool Unpriced(string path, Series? cost) =>
                cost is null
                && without.Numbers.GetValueOrDefault(path)
                    > summary.Numbers.GetValueOrDefault(path) + StepBalance.Negligible;
            if (
                Unpriced("power.unserved_mwh", system.Power.Settings.ShortageCost)
                || Unpriced("gas.shortage_m3", system.Gas.Settings.ShortageCost)
            )
            {
                summary.Warnings.Add(
                    $"{name} prevents shortages that have no price, so its value is understated. Give a 'shortage_cost'."
                );
            }

            var freeGas = summary.Numbers.GetValueOrDefault("gas.balancing_m3");
            if (freeGas > Math.Max(0, without.Numbers.GetValueOrDefault("gas.balancing_m3")) + 1e-3)
            {
                summary.Warnings.Add(
                    $"{name} uses gas from a node that holds its pressure, which has no price, so its value is overstated. Add a 'gas_supply' with a 'cost' there."
                );
            }

            return without;
        }
        catch (NoSolutionException error)
        {
            summary.Warnings.Add(
                $"{name} cannot be valued, because the system has no solution without it. {error.Message}"
            );
            return null;
        }
    }

    private void Tabulate(string name, CashFlow flow)
    {
        var sum = 0.0;
        foreach (var (year, net) in flow.Net.Index())
        {
            var (running, discounted) = (Math.Sign(year), net * Math.Pow(1 + flow.Rate, -year));
            _table.Rows.Add(
                new(
                    [name],
                    [
                        year,
                        flow.Margins[year],
                        -running * flow.Upkeep,
                        -flow.Purchases[year],
                        year == flow.Net.Length - 1 ? flow.Salvage : 0,
                        net,
                        discounted,
                        sum += discounted,
                    ]
                )
            );
        }
    }
}

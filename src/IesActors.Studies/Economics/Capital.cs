namespace IesActors.Studies.Economics;

/// <summary>What some assets cost to build. A draw may change a price, but never the size that is paid for.</summary>
internal sealed class Capital
{
    /// <summary>The summary gives the sizes that follow from a run, as that of an unlimited battery does.</summary>
    public Capital(Case system, IEnumerable<Asset> assets, Summary run)
    {
        foreach (var asset in assets)
        {
            double Figure(string key) => run.Numbers.GetValueOrDefault($"assets.{asset.Name}.{key}", double.NaN);

            Items.AddRange(
                asset.Investment.Select(item => (item, item.Price(system.AsBuilt.Asset(asset.Name), Figure)))
            );
        }
    }

    /// <summary>Of all assets, lines, links and pipes.</summary>
    public Capital(Case system, Summary run)
        : this(system, system.Assets, run)
    {
        foreach (var link in system.Links.Where(link => link.Investment.Count > 0))
        {
            var built = system.AsBuilt.Links.First(other => other.Path == link.Path);
            Items.AddRange(link.Investment.Select(item => (item, item.Price(built, _ => double.NaN))));
        }
    }

    public List<(InvestmentItem Item, double Price)> Items { get; } = [];

    public double Price => Items.Sum(entry => entry.Price);

    public double Annuities => Items.Sum(entry => entry.Price * entry.Item.AnnuityFactor);

    public double Upkeep => Items.Sum(entry => entry.Price * entry.Item.Upkeep);
}

using IesActors.Model.Stepping;

namespace IesActors.Studies.Economics;

/// <summary>
/// Values each store's change of level at its own mean prices. One that ends emptier hands back what that much energy saved, and
/// one that ends fuller is credited with what it paid. A short run then cannot sell its first filling every time it is repeated.
/// </summary>
internal sealed class StoreLedger(Case system)
{
    private readonly Turnover[] _turnover = new Turnover[system.Assets.Count];

    /// <summary>Adds the step that has just been settled.</summary>
    public void Note(MarketClearing clearing, IEnergyWorth worth)
    {
        foreach (var (asset, store) in clearing.Stores)
        {
            _turnover[asset] += store.Turnover(worth);
        }
    }

    /// <summary>The gain in worth of each store, by its name.</summary>
    public IEnumerable<(string Store, double Gain)> Gains(MarketClearing clearing)
    {
        var above = clearing.Stores.ToLookup(entry => entry.Store.FeedsStore, entry => entry.Asset);

        // Water that a lake above lost has passed through this one's turbines too, unless it stayed here.
        double Borrowed(int asset) =>
            Math.Max(
                0,
                _turnover[asset].Given - _turnover[asset].Taken + above[system.Assets[asset].Name].Sum(Borrowed)
            );

        foreach (var (asset, _) in clearing.Stores)
        {
            var (given, saved, taken, paid) = _turnover[asset];
            var credit = taken > given ? (taken - given) * paid / taken : 0;
            var charge = given > 0 ? Math.Min(1, Borrowed(asset) / given) * saved : 0;
            yield return (system.Assets[asset].Name, credit - charge);
        }
    }
}

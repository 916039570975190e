using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating.Steered;

/// <summary>
/// Names all that can be seen between two steps: the last step's results as the tables have them, its prices, and the stores' levels.
/// A name is a path such as <c>assets.battery.level_mwh</c> or <c>buses.town.vm_pu</c>.
/// </summary>
internal sealed class StateLayout
{
    private readonly Case _system;
    private readonly int _prices;
    private readonly List<(int Place, int Slot)> _levels = [];

    public StateLayout(Case system, SimulationLayout frames)
    {
        _system = system;
        foreach (var table in frames.Tables)
        {
            var owner =
                table.Labels is ["asset"] && table.Rows.All(row => row.Offset < system.Roster.Readings)
                    ? "assets"
                    : table.File;
            foreach (var (number, row) in table.Rows.Index())
            {
                // The ends and the number of a line add nothing to its name.
                var labels = row.Labels.Where((_, i) => table.Labels[i] is not ("index" or "from" or "to"));
                var parent = string.Join('.', labels.Prepend(owner));
                Add(parent, table.Values, row.Offset);
                Add(parent, table.Appended, table.AppendedAt + (number * table.Appended.Length));
            }
        }

        Width = frames.Width;
        _prices = Width;
        var priced = system.Power.Network.Buses.Select(bus => $"buses.{bus.Name}.price_per_mwh");
        foreach (var name in priced.Concat(system.Gas.Nodes.Select(node => $"nodes.{node.Name}.price_per_m3")))
        {
            Places[name] = Width;
            Width++;
        }

        foreach (var (index, asset) in system.Assets.Index())
        {
            if (
                asset.ActorCount == 1
                && asset.Storage(system) is { } store
                && Places.TryGetValue($"assets.{asset.Name}.{store.Good.Level}", out var place)
            )
            {
                _levels.Add((place, system.Roster.FirstSlots[index]));
            }
        }
    }

    /// <summary>The place of each name among the values, which begin with a frame.</summary>
    public OrderedDictionary<string, int> Places { get; } = [];

    public int Width { get; }

    /// <summary>Before the first step, only the levels are known.</summary>
    public void FillStart(double[] values, ReadOnlySpan<Offer> offers)
    {
        Array.Fill(values, double.NaN);
        foreach (var (place, slot) in _levels)
        {
            values[place] = offers[slot].Level;
        }
    }

    public void FillPrices(double[] values, IPrices prices)
    {
        var buses = _system.Power.Network.Buses.Length;
        for (var i = 0; i < Width - _prices; i++)
        {
            values[_prices + i] = i < buses ? prices.PowerPrice(i) : prices.GasPrice(i - buses);
        }
    }

    private void Add(string parent, IReadOnlyList<string> columns, int offset)
    {
        foreach (var (i, column) in columns.Index())
        {
            Places[$"{parent}.{column}"] = offset + i;
        }
    }
}

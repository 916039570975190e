using IesActors.Input.Documents;

namespace IesActors.Model.Cases;

/// <summary>Lets a case address the valves and regulators of a network file under <c>gas.pipes</c> too.</summary>
internal static class MovedGasLinks
{
    /// <summary>An entry of the pipes that has no ends, and the name of a valve or regulator, lies over that one.</summary>
    public static MapNode Redirect(MapNode root)
    {
        if (root["gas"] is not MapNode gas || gas["pipes"] is not MapNode pipes)
        {
            return root;
        }

        var given = gas;
        foreach (var entry in pipes.Entries.Where(entry => (entry.Value as MapNode)?["from"] is null))
        {
            foreach (var kind in (string[])["valves", "regulators"])
            {
                if (gas[kind] is MapNode list && list[entry.Key] is MapNode link)
                {
                    var changed = entry.Value is MapNode keys
                        ? list.With(
                            entry.Key,
                            keys.Entries.Aggregate(link, (merged, key) => merged.With(key.Key, key.Value))
                        )
                        : list.Without(entry.Key);
                    gas = gas.With(kind, changed).With("pipes", ((MapNode)gas["pipes"]!).Without(entry.Key));
                }
            }
        }

        return gas == given ? root : root.With("gas", gas);
    }
}

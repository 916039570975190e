namespace IesActors.Model.Assets;

/// <summary>The first level of a battery or a store as an amount, which a sizing leaves as it is.</summary>
internal static class InitialAmount
{
    public const string Key = "initial_amount";

    public const string Meaning =
        "Instead of `initial_level`: an amount, which does not follow `capacity` in a sizing. An optimal dispatch may start above `capacity`, if the first step can give the excess.";

    public static void Check(Asset store, double capacity, Case system, Problems problems)
    {
        if (!store.Has(Key))
        {
            return;
        }

        // A store's first and last levels both follow its size, or neither does.
        var storage = store.Storage(system)!;
        if (store.Has("initial_level") || storage.IsCyclic || (store.Has("final_level") && storage.Final > 0))
        {
            store.Reject(
                problems,
                Key,
                "It cannot stand beside 'initial_level', 'cyclic' or a 'final_level' above 0. Remove it or them."
            );
        }
        else if (storage.Initial > capacity && !store.IsScheduled(system))
        {
            store.Reject(problems, Key, "It exceeds 'capacity'. Lower it.");
        }
    }
}

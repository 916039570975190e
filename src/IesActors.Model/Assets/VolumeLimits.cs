namespace IesActors.Model.Assets;

/// <summary>A reservoir or a gas storage. Volumes are in m³.</summary>
internal interface IVolumeLimits
{
    Series MinVolume { get; }

    Series MaxVolume { get; }

    double InitialVolume { get; set; }

    bool Cyclic { get; }

    double? FinalVolume { get; }
}

internal static class VolumeLimits
{
    public static void CheckVolumes<T>(this T store, Binder binder)
        where T : Settings, IVolumeLimits
    {
        if (!store.Has("initial_volume"))
        {
            store.InitialVolume = store.MinVolume[0];
            if (!store.Cyclic)
            {
                store.Reject(binder.Problems, null, "'initial_volume' is missing. What it holds at the start.");
            }
        }

        if (store.Cyclic && store.Has("final_volume"))
        {
            store.Reject(binder.Problems, "final_volume", "This has no effect on a cyclic store. Remove it.");
        }

        if (binder.Horizon is not { } horizon)
        {
            return;
        }

        if (store.MinVolume.Exceeds(store.MaxVolume))
        {
            store.Reject(binder.Problems, "min_volume", "It exceeds 'max_volume'. Lower it.");
        }
        else if (
            store.InitialVolume > store.MaxVolume.Max * (1 + 1e-12)
            || store.InitialVolume < store.MinVolume.Min * (1 - 1e-12)
        )
        {
            store.Reject(binder.Problems, "initial_volume", "It must lie between 'min_volume' and 'max_volume'.");
        }
        else if (store.FinalVolume > store.MaxVolume[horizon.Periods - 1] * (1 + 1e-12))
        {
            store.Reject(binder.Problems, "final_volume", "It exceeds 'max_volume'. Lower it.");
        }
    }
}

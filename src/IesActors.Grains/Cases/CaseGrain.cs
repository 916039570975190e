namespace IesActors.Grains.Cases;

/// <summary>Keeps a case for the silos. Its key is the bundle's hash.</summary>
[Alias("ies.case")]
internal interface ICaseGrain : IGrainWithStringKey
{
    [Alias("exists")]
    Task<bool> Exists();

    [Alias("put")]
    Task Put(Parcel<CaseBundle> bundle);

    [Alias("get")]
    Task<Parcel<CaseBundle>> Get();

    [Alias("delete")]
    Task Delete();
}

[GrainType("ies.case")]
internal sealed class CaseGrain([PersistentState("case")] IPersistentState<Stored<CaseBundle>> stored)
    : Grain,
        ICaseGrain
{
    public Task<bool> Exists() => Task.FromResult(stored.State.Json is not null);

    public Task Put(Parcel<CaseBundle> bundle)
    {
        if (bundle.Value.ComputeHash() != this.GetPrimaryKeyString())
        {
            throw new ClusterException(
                "The case does not match its hash. Check that client and silos are the same release."
            );
        }

        stored.State = Stored.Of(bundle.Value);
        return stored.WriteStateAsync();
    }

    public Task<Parcel<CaseBundle>> Get() =>
        Task.FromResult(
            Parcel.Of(
                stored.State.Open()
                    ?? throw new ClusterException("The cluster no longer holds this case. Start the run again.")
            )
        );

    public Task Delete() => stored.ClearStateAsync();
}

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
}

[GenerateSerializer, Alias("ies.stored-case")]
internal sealed class StoredCase
{
    public const int CurrentFormat = 1;

    [Id(0)]
    public int Format { get; set; }

    [Id(1)]
    public Parcel<CaseBundle>? Bundle { get; set; }
}

[GrainType("ies.case")]
internal sealed class CaseGrain([PersistentState("case")] IPersistentState<StoredCase> stored) : Grain, ICaseGrain
{
    public Task<bool> Exists() => Task.FromResult(stored.State.Bundle is not null);

    public Task Put(Parcel<CaseBundle> bundle)
    {
        if (bundle.Value.ComputeHash() != this.GetPrimaryKeyString())
        {
            throw new ClusterException("The case does not match its hash. Check that client and silos are the same release.");
        }

        stored.State = new() { Format = StoredCase.CurrentFormat, Bundle = bundle };
        return stored.WriteStateAsync();
    }

    public Task<Parcel<CaseBundle>> Get() => stored.State is { Format: StoredCase.CurrentFormat, Bundle: { } bundle }
        ? Task.FromResult(bundle)
        : throw new ClusterException("The cluster does not hold this case in a format that this silo reads. Start the run again, with silos of one release.");
}

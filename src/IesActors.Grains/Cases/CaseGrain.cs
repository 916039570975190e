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

    /// <summary>Takes the keys of a large case's pieces, in place of the case.</summary>
    [Alias("put-pieces")]
    Task PutPieces(string[] keys);

    /// <summary>Null unless the case is held in pieces.</summary>
    [Alias("pieces")]
    Task<string[]?> Pieces();

    [Alias("delete")]
    Task Delete();
}

[GrainType("ies.case")]
internal sealed class CaseGrain(
    [PersistentState("case")] IPersistentState<Stored<CaseBundle>> stored,
    [PersistentState("pieces")] IPersistentState<Stored<string[]>> pieces
) : Grain, ICaseGrain
{
    public static ClusterException Lost() => new("The cluster no longer holds this case. Start the run again.");

    // Redis may have forgotten what this grain remembers.
    public async Task<bool> Exists()
    {
        await stored.ReadStateAsync();
        await pieces.ReadStateAsync();
        return stored.RecordExists || pieces.RecordExists;
    }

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

    public Task<Parcel<CaseBundle>> Get() => Task.FromResult(Parcel.Of(stored.State.Open() ?? throw Lost()));

    public Task PutPieces(string[] keys)
    {
        pieces.State = Stored.Of(keys);
        return pieces.WriteStateAsync();
    }

    public Task<string[]?> Pieces() => Task.FromResult(pieces.State.Open());

    public async Task Delete()
    {
        foreach (var key in pieces.State.Open() ?? [])
        {
            await GrainFactory.GetGrain<ICasePieceGrain>(key).Delete();
        }

        await pieces.ClearStateAsync();
        await stored.ClearStateAsync();
    }
}

namespace IesActors.Grains.Cases;

/// <summary>Keeps one piece of a large case.</summary>
[Alias("ies.case-piece")]
internal interface ICasePieceGrain : IGrainWithStringKey
{
    [Alias("put")]
    Task Put(byte[] piece);

    /// <summary>Null if there is none.</summary>
    [Alias("get")]
    Task<byte[]?> Get();

    [Alias("delete")]
    Task Delete();
}

/// <summary>It leaves after each call, so that a case is not held in a silo's memory twice.</summary>
[GrainType("ies.case-piece")]
internal sealed class CasePieceGrain([PersistentState("piece")] IPersistentState<Stored<byte[]>> stored)
    : Grain,
        ICasePieceGrain
{
    public Task Put(byte[] piece)
    {
        DeactivateOnIdle();
        stored.State = Stored.Of(piece);
        return stored.WriteStateAsync();
    }

    public Task<byte[]?> Get()
    {
        DeactivateOnIdle();
        return Task.FromResult(stored.State.Open());
    }

    public Task Delete()
    {
        DeactivateOnIdle();
        return stored.ClearStateAsync();
    }
}

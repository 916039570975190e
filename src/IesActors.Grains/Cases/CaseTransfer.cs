using System.Security.Cryptography;

namespace IesActors.Grains.Cases;

/// <summary>Sends a case to a cluster, and fetches it. A large one goes in pieces, since messages and Redis's values have limits.</summary>
internal static class CaseTransfer
{
    private const int PieceBytes = 4 << 20;

    public static async Task Send(Cluster cluster, CaseBundle bundle, string hash)
    {
        var grain = cluster.Grains.GetGrain<ICaseGrain>(hash);
        var json = Parcel.ToJson(bundle);
        if (json.Length <= PieceBytes)
        {
            await cluster.Persist(() => grain.Put(Parcel.Of(bundle)));
            return;
        }

        // The same case may come with other file names from another client, so a piece is named by its content.
        var keys = new List<string>();
        foreach (var piece in json.Chunk(PieceBytes))
        {
            var key = $"{hash}/{Convert.ToHexStringLower(SHA256.HashData(piece))}";
            await cluster.Persist(() => cluster.Grains.GetGrain<ICasePieceGrain>(key).Put(piece));
            keys.Add(key);
        }

        await cluster.Persist(() => grain.PutPieces([.. keys]));
    }

    /// <exception cref="ClusterException">The cluster has lost the case, or part of it.</exception>
    public static async Task<CaseBundle> Fetch(IGrainFactory grains, string hash)
    {
        var grain = grains.GetGrain<ICaseGrain>(hash);
        if (await grain.Pieces() is not { } keys)
        {
            return (await grain.Get()).Value;
        }

        using var json = new MemoryStream(keys.Length * PieceBytes);
        foreach (var key in keys)
        {
            if (await grains.GetGrain<ICasePieceGrain>(key).Get() is not { } piece)
            {
                // The next run of this case then sends it again.
                await grain.Delete();
                throw CaseGrain.Lost();
            }

            json.Write(piece);
        }

        return Parcel.FromJson<CaseBundle>(json.GetBuffer().AsSpan(0, (int)json.Length));
    }
}

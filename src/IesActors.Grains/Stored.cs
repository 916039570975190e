namespace IesActors.Grains;

/// <summary>A value in the cluster's storage, with the version of its format. It is decoded only once that is known to fit.</summary>
[GenerateSerializer, Alias("ies.stored`1")]
internal sealed class Stored<T>
    where T : class
{
    [Id(0)]
    public int Format { get; init; }

    [Id(1)]
    public byte[]? Json { get; init; }

    /// <summary>Null if nothing is stored.</summary>
    public T? Open() =>
        Json is null ? null
        : Format == Stored.Format ? Parcel.FromJson<T>(Json)
        : throw new ClusterException(
            $"The cluster holds state of format {Format}, and this silo reads format {Stored.Format}. Upgrade the silos."
        );
}

internal static class Stored
{
    public const int Format = 1;

    public static Stored<T> Of<T>(T value)
        where T : class => new() { Format = Format, Json = Parcel.ToJson(value) };
}

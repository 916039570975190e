using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using IesActors.Optimization;
using IesActors.Optimization.Decomposing;

namespace IesActors.Grains;

/// <summary>
/// Carries a value whose type knows nothing of Orleans. Within a silo it passes by reference, so neither side may change it;
/// between processes, and in storage, it is JSON that keeps every bit of a number.
/// </summary>
[GenerateSerializer, Immutable, Alias("ies.parcel`1")]
internal sealed class Parcel<T>(T value)
{
    [NonSerialized]
    private T _value = value;

    public T Value => _value;

    [Id(0)]
    internal byte[] Json
    {
        get => Parcel.ToJson(Value);
        set => _value = Parcel.FromJson<T>(value);
    }
}

internal static class Parcel
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        Converters =
        {
            new AsBytes<double>(),
            new AsBytes<float>(),
            new AsBytes<Column>(),
            new AsBytes<Row>(),
            new AsBytes<Entry>(),
            new AsBytes<LinkedBound>(),
            new AsBytes<BreakableRow>(),
            new JsonStringEnumConverter(),
        },
    };

    public static Parcel<T> Of<T>(T value) => new(value);

    public static byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T FromJson<T>(ReadOnlySpan<byte> json) => JsonSerializer.Deserialize<T>(json, Options)!;

    private sealed class AsBytes<T> : JsonConverter<T[]>
        where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            [.. MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64())];

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}

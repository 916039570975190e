using System.Text.Json;
using System.Text.Json.Serialization;

namespace IesActors.Grains;

/// <summary>
/// Carries a value whose type knows nothing of Orleans. Within a silo it passes by reference, so neither side may change it;
/// between processes it goes as JSON, which keeps every bit of a number.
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
        get => JsonSerializer.SerializeToUtf8Bytes(Value, Parcel.Options);
        set => _value = JsonSerializer.Deserialize<T>(value, Parcel.Options)!;
    }
}

internal static class Parcel
{
    public static readonly JsonSerializerOptions Options = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static Parcel<T> Of<T>(T value) => new(value);
}

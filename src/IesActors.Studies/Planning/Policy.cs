using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using IesActors.Input.Files;

namespace IesActors.Studies.Planning;

/// <summary>
/// What a plan hands on. SDDP adds its cuts on the discounted cost after each stage, with a slope for each of the states. They
/// bound the cost only of the problem with this fingerprint, but can steer any case with the same states and stages.
/// </summary>
internal sealed record Policy(
    int Format,
    Trajectory Guide,
    string[] States,
    Cut[][] Cuts,
    string Fingerprint = "",
    int Iterations = 0,
    double Penalty = 1
)
{
    public const int CurrentFormat = 1;
    public const string FileName = "policy.json";

    /// <summary>The name under which a saved policy travels with its case.</summary>
    public const string Key = CaseSource.PolicyKey;

    private static readonly ConditionalWeakTable<CaseFile, Policy> Known = [];
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    /// <summary>Saved policies and the journals of runs store it under the name <see cref="Guide"/>.</summary>
    [JsonIgnore]
    public Trajectory Trajectory => Guide;

    /// <summary>Why its training ended, if it says.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StopReason? Stopped { get; init; }

    /// <summary>The gap that its training aimed at, if it says.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? TargetGap { get; init; }

    /// <exception cref="InputException">The file is no policy of this format.</exception>
    public static Policy Of(CaseFile file) => Known.GetValue(file, Read);

    public string ToJson() => JsonSerializer.Serialize(this, Json) + "\n";

    private static Policy Read(CaseFile file)
    {
        try
        {
            using var document = JsonDocument.Parse(file.Text());
            if (
                document.RootElement is { ValueKind: JsonValueKind.Object } root
                && root.TryGetProperty("format", out var format)
                && format.ValueKind == JsonValueKind.Number
                && format.GetDouble() > CurrentFormat
            )
            {
                throw new InputException(
                    new Location(file.Name, 1),
                    $"This policy has format {format}, and this program reads format {CurrentFormat}. Install a newer release."
                );
            }

            return
                document.Deserialize<Policy>(Json)
                    is {
                        Format: CurrentFormat,
                        Iterations: >= 0 and < 1 << 30,
                        Penalty: > 0 and < double.PositiveInfinity,
                        TargetGap: null or (>= 0 and < double.PositiveInfinity)
                    } policy
                && policy.Trajectory.IsWhole()
                && policy.Cuts.All(stage =>
                    stage?.All(cut =>
                        cut?.Slopes.Length == policy.States.Length
                        && cut.Slopes.Append(cut.Constant).All(double.IsFinite)
                    ) == true
                )
                ? policy
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException(
                new Location(file.Name, (int)(error.LineNumber ?? 0) + 1),
                "This policy is damaged. Make it again with 'ies plan'."
            );
        }
    }
}

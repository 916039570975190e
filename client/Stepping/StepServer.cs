using System.Buffers;
using System.Text.Json;
using IesActors.Library;

namespace IesActors.Client.Stepping;

/// <summary>The protocol of <c>ies step</c>, which docs/stepping.md describes: a greeting, and then one answer to each question.</summary>
internal sealed class StepServer(SteppedSimulation simulation, Stream output)
{
    private const int Protocol = 1;

    private readonly ArrayBufferWriter<byte> _line = new();
    private IReadOnlyList<string> _observed = [.. simulation.Paths];

    /// <summary>Returns at the end of the input.</summary>
    public void Serve(TextReader input)
    {
        Send(Greet);
        while (input.ReadLine() is { } question)
        {
            try
            {
                using var parsed = JsonDocument.Parse(question);
                Send(json => Answer(parsed.RootElement, json));
            }
            catch (StudyException error)
            {
                Refuse(error.Kind, error.Message);
            }
            catch (Exception error) when (error is JsonException or FormatException or KeyNotFoundException)
            {
                Refuse(FailureKind.BadInput, error.Message);
            }
        }
    }

    private static JsonElement? Part(JsonElement question, string key, JsonValueKind kind) =>
        question.ValueKind != JsonValueKind.Object ? throw new FormatException("A question is one JSON object.")
        : !question.TryGetProperty(key, out var value) || value.ValueKind == JsonValueKind.Null ? null
        : value.ValueKind == kind ? value
        : throw new FormatException($"'{key}' must be a JSON {kind.ToString().ToLowerInvariant()}.");

    private static void WriteNumbers(Utf8JsonWriter json, string key, IEnumerable<double> numbers)
    {
        json.WriteStartArray(key);
        foreach (var number in numbers)
        {
            if (double.IsFinite(number))
            {
                json.WriteNumberValue(number + 0.0);
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }

    private void Send(Action<Utf8JsonWriter> write)
    {
        _line.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(_line))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        _line.Write("\n"u8);
        output.Write(_line.WrittenSpan);
        output.Flush();
    }

    private void Refuse(FailureKind kind, string message) =>
        Send(json =>
        {
            json.WriteString("error", message);
            json.WriteNumber(
                "code",
                kind switch
                {
                    FailureKind.BadInput => ExitCodes.BadInput,
                    FailureKind.NoSolution => ExitCodes.NoSolution,
                    _ => ExitCodes.Fault,
                }
            );
        });

    private void Greet(Utf8JsonWriter json)
    {
        json.WriteNumber("protocol", Protocol);
        json.WriteString("start", simulation.Time);
        json.WriteNumber("step_hours", simulation.StepHours);
        json.WriteNumber("steps", simulation.Steps);
        json.WriteBoolean("has_scenarios", simulation.HasScenarios);
        json.WriteStartArray("paths");
        simulation.Paths.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
    }

    private void Answer(JsonElement question, Utf8JsonWriter json)
    {
        switch (Part(question, "type", JsonValueKind.String)?.GetString())
        {
            case "reset":
                Reset(question);
                WriteNumbers(json, "state", _observed.Select(path => simulation[path]));
                break;
            case "step":
                Step(question, json);
                WriteNumbers(json, "state", _observed.Select(path => simulation[path]));
                break;
            case "series":
                WriteNumbers(
                    json,
                    "values",
                    simulation.Series(Part(question, "path", JsonValueKind.String)?.GetString() ?? "")
                );
                break;
            case "summary":
                using (var summary = JsonDocument.Parse(simulation.Summary.ToJson()))
                {
                    json.WritePropertyName("summary");
                    summary.WriteTo(json);
                }

                break;
            default:
                throw new FormatException("The 'type' of a question is reset, step, series or summary.");
        }
    }

    private void Reset(JsonElement question)
    {
        var observed = Part(question, "observe", JsonValueKind.Array)
            ?.EnumerateArray()
            .Select(path => path.ToString())
            .ToList();
        observed?.ForEach(path => _ = simulation[path]);
        var scenario =
            Part(question, "scenario", JsonValueKind.Number) is not { } given ? (int?)null
            : given.TryGetInt32(out var number) && number > 0 ? number
            : throw new FormatException("A scenario is a whole number from 1.");
        var seed =
            Part(question, "seed", JsonValueKind.Number) is not { } chosen ? 1
            : chosen.TryGetInt64(out var whole) ? whole
            : throw new FormatException("A seed is a whole number of 64 bits.");
        simulation.Reset(scenario, seed);
        _observed = observed ?? _observed;
    }

    private void Step(JsonElement question, Utf8JsonWriter json)
    {
        var setPoints = new Dictionary<string, double>();
        foreach (var entry in Part(question, "set_points", JsonValueKind.Object)?.EnumerateObject().ToList() ?? [])
        {
            setPoints[entry.Name] =
                entry.Value.ValueKind == JsonValueKind.Number
                    ? entry.Value.GetDouble()
                    : throw new FormatException($"The set point of {entry.Name} must be a number.");
        }

        var result = simulation.Step(setPoints);
        json.WriteNumber("cost", result.Cost + 0.0);
        json.WriteBoolean("finished", simulation.IsFinished);
        json.WriteBoolean("breaks_limits", result.BreaksLimits);
        json.WriteStartObject("cuts");
        foreach (var cut in result.Cuts)
        {
            json.WriteStartObject(cut.Asset);
            json.WriteNumber("asked", cut.Asked);
            json.WriteNumber("got", cut.Got + 0.0);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}

using System.Text.Json;

namespace IesActors.Model.Assets.ExternalModels;

/// <summary>The protocol that docs/models.md describes: one question and one answer for the start, and for each step.</summary>
internal sealed class ExternalModel(ExternalAsset asset, StepHorizon horizon) : IModel
{
    private static readonly string[] OfferKeys = ["least_mw", "most_mw", "price_per_mwh", "gas_m3_h"];

    public ModelProcess Start() => ModelProcess.Start(asset.Patience, WriteFiles);

    public async ValueTask<ModelAnswer> Exchange(ModelProcess process, int step, bool isLast, ModelOutcome outcome)
    {
        if (step < 0)
        {
            using var greeting = await process.Ask("start", WriteStart).ConfigureAwait(false);
            if (
                !greeting.RootElement.TryGetProperty("protocol", out var version)
                || version.ToString() != $"{ModelProcess.Protocol}"
            )
            {
                throw new ModelException(
                    $"It must answer the start with {{\"protocol\": {ModelProcess.Protocol}}}, which is the version that ies speaks."
                );
            }
        }

        using var answer = await process
            .Ask("step", json => WriteStep(json, step, isLast, outcome))
            .ConfigureAwait(false);
        return new(step < 0 ? [] : ReadOutputs(answer.RootElement), isLast ? default : ReadOffer(answer.RootElement));
    }

    private static ModelOffer ReadOffer(JsonElement answer)
    {
        static ModelException Nonsense(string what) => new(what) { IsOfNextStep = true };

        if (!answer.TryGetProperty("offer", out var offer) || offer.ValueKind != JsonValueKind.Object)
        {
            throw Nonsense("Its answer has no 'offer'.");
        }

        Span<double> values = stackalloc double[OfferKeys.Length];
        foreach (var entry in offer.EnumerateObject())
        {
            var place = Array.FindIndex(OfferKeys, entry.NameEquals);
            if (place < 0)
            {
                throw Nonsense(
                    $"Its offer has the unknown key {Spelling.Quote(entry.Name)}. {Spelling.Suggest(entry.Name, OfferKeys)}"
                );
            }

            values[place] = NumberOf(entry.Value)
                ?? throw Nonsense(
                    $"Its offer's '{entry.Name}' is {Spelling.Quote(entry.Value.GetRawText())}, not a number."
                );
        }

        return new(values[0], values[1], values[2], values[3]);
    }

    private static double? NumberOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : null;

    private string[] WriteFiles(string folder)
    {
        foreach (var (name, bytes) in asset.Contents)
        {
            var path = Path.Combine(folder, name);
            File.WriteAllBytes(path, bytes);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            }
        }

        return asset.Command;
    }

    private void WriteStart(Utf8JsonWriter json)
    {
        json.WriteNumber("protocol", ModelProcess.Protocol);
        json.WriteString("name", asset.Name);
        json.WriteString("start", horizon.Describe(0));
        json.WriteNumber("step_hours", horizon.StepHours);
        json.WriteNumber("steps", horizon.Steps);
        json.WriteStartObject("parameters");
        foreach (var (name, value) in asset.ParameterValues)
        {
            json.WritePropertyName(name);
            value.WriteTo(json);
        }

        json.WriteEndObject();
    }

    private void WriteStep(Utf8JsonWriter json, int step, bool isLast, ModelOutcome outcome)
    {
        if (step >= 0)
        {
            json.WriteStartObject("outcome");
            json.WriteNumber("step", step);
            json.WriteNumber("power_mw", outcome.Power);
            json.WriteNumber("gas_m3_h", outcome.Gas);
            json.WriteNumber("power_price_per_mwh", outcome.Prices.Power);
            json.WriteNumber("gas_price_per_m3", outcome.Prices.Gas);
            json.WriteEndObject();
        }

        if (!isLast)
        {
            json.WriteStartObject("next");
            json.WriteNumber("step", step + 1);
            json.WriteStartObject("inputs");
            asset.InputValues.ForEach(input => json.WriteNumber(input.Name, input.Values[step + 1]));
            json.WriteEndObject();
            json.WriteEndObject();
        }
    }

    private double[] ReadOutputs(JsonElement answer)
    {
        var hasOutputs = answer.TryGetProperty("outputs", out var outputs) && outputs.ValueKind == JsonValueKind.Object;
        return Array.ConvertAll(asset.Recorded, name =>
            (hasOutputs && outputs.TryGetProperty(name, out var value) ? NumberOf(value) : null)
            ?? throw new ModelException($"Its answer has no number for the output {Spelling.Quote(name)}.")
        );
    }
}

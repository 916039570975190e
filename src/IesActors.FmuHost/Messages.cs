using System.Text.Json;

namespace IesActors.FmuHost;

/// <summary>Type is the name that FMI 3 has for it, such as Float64.</summary>
internal sealed record Variable(string Name, uint Reference, string Type);

/// <summary>A parameter's value, which is a text only for a String.</summary>
internal sealed record Setting(Variable Variable, double Number, string? Text);

/// <summary>A question to the host. They are written by hand, since a serialiser would take longer to start than most runs take.</summary>
internal interface IOrder
{
    void Write(Utf8JsonWriter json);
}

/// <summary>Initialises the FMU in a folder. FirstInputs are the values of as many inputs as are known by then. Times are in seconds.</summary>
internal sealed record StartOrder(
    int Version,
    string Folder,
    string Library,
    string Token,
    string Name,
    double StopTime,
    Setting[] Parameters,
    Variable[] Inputs,
    double[] FirstInputs,
    Variable[] Outputs
) : IOrder
{
    public static StartOrder Read(JsonElement json)
    {
        string Text(string key) => json.GetProperty(key).GetString()!;
        T[] List<T>(string key, Func<JsonElement, T> read) => [.. json.GetProperty(key).EnumerateArray().Select(read)];
        static Variable VariableOf(JsonElement item) =>
            new(item[0].GetString()!, item[1].GetUInt32(), item[2].GetString()!);

        return new(
            json.GetProperty("version").GetInt32(),
            Text("folder"),
            Text("library"),
            Text("token"),
            Text("name"),
            json.GetProperty("stop").GetDouble(),
            List("parameters", item => new Setting(VariableOf(item), item[3].GetDouble(), item[4].GetString())),
            List("inputs", VariableOf),
            Messages.Numbers(json, "values"),
            List("outputs", VariableOf)
        );
    }

    public void Write(Utf8JsonWriter json)
    {
        void List(string key, IEnumerable<Setting> settings)
        {
            json.WriteStartArray(key);
            foreach (var (variable, number, text) in settings)
            {
                json.WriteStartArray();
                json.WriteStringValue(variable.Name);
                json.WriteNumberValue(variable.Reference);
                json.WriteStringValue(variable.Type);
                json.WriteNumberValue(number);
                json.WriteStringValue(text);
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        json.WriteNumber("version", Version);
        json.WriteString("folder", Folder);
        json.WriteString("library", Library);
        json.WriteString("token", Token);
        json.WriteString("name", Name);
        json.WriteNumber("stop", StopTime);
        List("parameters", Parameters);
        List("inputs", Inputs.Select(input => new Setting(input, 0, null)));
        List("outputs", Outputs.Select(output => new Setting(output, 0, null)));
        Messages.Write(json, "values", FirstInputs);
    }
}

/// <summary>Sets the inputs, and takes some communication steps. First counts those that have been taken, so that no time is a long sum.</summary>
internal sealed record StepOrder(long First, int Count, double Seconds, double[] Inputs) : IOrder
{
    public static StepOrder Read(JsonElement json) =>
        new(
            json.GetProperty("first").GetInt64(),
            json.GetProperty("count").GetInt32(),
            json.GetProperty("seconds").GetDouble(),
            Messages.Numbers(json, "values")
        );

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("first", First);
        json.WriteNumber("count", Count);
        json.WriteNumber("seconds", Seconds);
        Messages.Write(json, "values", Inputs);
    }
}

internal static class Messages
{
    public static double[] Numbers(JsonElement json, string key)
    {
        var list = json.GetProperty(key);
        var numbers = new double[list.GetArrayLength()];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = list[i].GetDouble();
        }

        return numbers;
    }

    public static void Write(Utf8JsonWriter json, string key, double[] numbers)
    {
        json.WriteStartArray(key);
        Array.ForEach(numbers, json.WriteNumberValue);
        json.WriteEndArray();
    }
}

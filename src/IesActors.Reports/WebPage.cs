using System.Text.Json;
using System.Text.Json.Serialization;

namespace IesActors.Reports;

/// <summary>Puts a page together as one file. Its policy forbids any request but to where it came from.</summary>
internal static class WebPage
{
    // The default encoder escapes < and &, so data can never end its script element.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new ShortNumbers(), new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static string ToJson<T>(T value) => JsonSerializer.Serialize(value, Json);

    public static string Build(string script, string data = "null") =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="ies-report-format" content="1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'">
            <link rel="icon" href="data:,">
            <title>IesActors</title>
            <style>{Resource("page.css")}</style>
            </head>
            <body>
            <main></main>
            <script id="data" type="application/json">{data}</script>
            <script>/*! Apache ECharts. Copyright The Apache Software Foundation. Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0 */
            {Resource("echarts.js")}</script>
            <script>{Resource("charts.js")}
            {Resource(script)}</script>
            </body>
            </html>

            """;

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(WebPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>Seven digits are more than a chart shows. Large numbers, such as times, keep all their whole digits.</summary>
    private sealed class ShortNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteRawValue(
                !double.IsFinite(value) ? "null"
                    : Math.Abs(value) >= 1e7 ? $"{value:F0}"
                    : $"{Math.Round(value, 12) + 0.0:G7}",
                skipInputValidation: true
            );
    }
}

using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using IesActors.Input.Files;

namespace IesActors.Input.GasFiles;

/// <summary>An element of a GasLib file. Its quantities come in bar absolute, m, m³/h, K, kg/m³ and MJ/m³.</summary>
internal readonly record struct GasLibElement(XElement Xml, string File)
{
    // Without a unit, the first of its kind holds. A pressure or a flow must name one.
    private static readonly Dictionary<string, (string Unit, double Factor, double Offset)[]> Units = new()
    {
        ["pressure"] = [("barg", 1, 1.01325), ("bar", 1, 0), ("Pa", 1e-5, 0)],
        ["length"] = [("m", 1, 0), ("meter", 1, 0), ("mm", 1e-3, 0), ("cm", 1e-2, 0), ("km", 1e3, 0)],
        ["flow"] = [("m_cube_per_s", 3600, 0), ("m_cube_per_hour", 1, 0), ("1000m_cube_per_hour", 1000, 0)],
        ["temperature"] = [("K", 1, 0), ("Celsius", 1, 273.15), ("Fahrenheit", 5.0 / 9, 459.67 * 5 / 9)],
        ["density"] = [("kg_per_m_cube", 1, 0)],
        ["heating value"] = [("MJ_per_m_cube", 1, 0)],
        ["number"] = [("", 1, 0)],
    };

    public string Kind => Xml.Name.LocalName;

    public string Id => ImportedNetwork.NameOf(Text("id"));

    public Location Where => new(File, ((IXmlLineInfo)Xml).LineNumber);

    public static GasLibElement Root(CaseFile file, string expected)
    {
        // Entities are refused, so the file can neither reach others nor blow up.
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(file.Text()),
                new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
            );
        try
        {
            using (var scan = Open())
            {
                while (scan.Read())
                {
                    _ =
                        scan.Depth <= Limits.Nesting
                            ? 0
                            : throw new InputException(
                                new Location(file.Name, ((IXmlLineInfo)scan).LineNumber),
                                $"Elements are nested more than {Limits.Nesting} deep. Use a GasLib file."
                            );
                }
            }

            using var reader = Open();
            var root = new GasLibElement(XDocument.Load(reader, LoadOptions.SetLineInfo).Root!, file.Name);
            return root.Kind == expected
                ? root
                : throw root.Fault(
                    $"Expected GasLib's <{expected}>, not <{root.Kind}>. Give the .net file as 'file', and the .scn file as 'nomination'."
                );
        }
        catch (XmlException error)
        {
            throw new InputException(
                new Location(file.Name, error.LineNumber),
                $"This is not plain, well-formed XML: {error.Message.Split(". ")[0]}. Correct it, or fetch the file again."
            );
        }
    }

    public IEnumerable<GasLibElement> Children(string? kind = null)
    {
        var file = File;
        return Xml.Elements()
            .Where(child => kind is null || child.Name.LocalName == kind)
            .Select(child => new GasLibElement(child, file));
    }

    public string Text(string attribute) =>
        Xml.Attribute(attribute)?.Value ?? throw Fault($"<{Kind}> has no '{attribute}'. Add it.");

    public double? Optional(string child, string quantity) =>
        Children(child).Select(element => (double?)element.Value(quantity)).FirstOrDefault();

    public double Required(string child, string quantity) =>
        Optional(child, quantity) ?? throw Fault($"<{Kind}> has no <{child}>. Add it.");

    public double Value(string quantity)
    {
        var (known, given) = (Units[quantity], Xml.Attribute("unit")?.Value);
        var (unit, factor, offset) =
            given is not null ? Array.Find(known, candidate => candidate.Unit == given)
            : quantity is "pressure" or "flow" ? default
            : known[0];
        return unit is null
                ? throw Fault(
                    $"<{Kind}> needs the unit of a {quantity}. {Spelling.Suggest(given ?? "", known.Select(candidate => candidate.Unit))}"
                )
            : double.TryParse(Text("value"), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && !double.IsNaN(value)
                ? (value * factor) + offset
            : throw Fault($"{Spelling.Quote(Text("value"))} is not a number. Write it with a decimal point.");
    }

    public InputException Fault(string message) => new(Where, message);
}

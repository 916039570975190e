using System.Globalization;
using System.Runtime.InteropServices;
using System.Xml;
using System.Xml.Linq;

namespace IesActors.Model.Assets.ExternalModels.Fmus;

/// <summary>Type is the name that FMI 3 has for it, such as Float64.</summary>
internal sealed record FmuVariable(string Name, uint Reference, string Type, string Causality, ModelUnit Unit)
{
    /// <summary>It may be given a value before the FMU is initialised.</summary>
    public bool HasStart { get; init; }

    public bool IsArray { get; init; }

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    public bool IsNumber => Type is not ("String" or "Binary" or "Clock");

    public bool IsWhole => IsNumber && Type is not ("Float32" or "Float64");
}

/// <summary>What modelDescription.xml says of a co-simulation FMU, in FMI 2.0 or 3.0.</summary>
internal sealed class FmuDescription
{
    private readonly Dictionary<string, ModelUnit> _units = [];
    private readonly Dictionary<string, XElement> _types = [];

    /// <exception cref="FormatException">It describes no FMU that can be used; the message says why.</exception>
    public FmuDescription(Stream xml)
    {
        var root = Load(xml);
        var version = Text(root, "fmiVersion");
        Version = version.Split('.')[0] switch
        {
            "2" => 2,
            "3" => 3,
            _ => throw new FormatException($"It is of FMI {version}. Export it for FMI 2.0 or 3.0."),
        };
        var kind = root.Element("CoSimulation")
            ?? throw new FormatException("It has no solver of its own. Export it for co-simulation.");
        Identifier = Text(kind, "modelIdentifier");
        Token = Text(root, Version == 2 ? "guid" : "instantiationToken");
        InternalStep = Number(kind, "fixedInternalStepSize");
        foreach (var unit in root.Elements("UnitDefinitions").Elements("Unit"))
        {
            _units[Text(unit, "name")] = UnitOf(Text(unit, "name"), unit.Element("BaseUnit"));
        }

        // FMI 2 has a type's attributes, and a variable's, one element further in.
        foreach (var type in root.Elements("TypeDefinitions").Elements())
        {
            _types[Text(type, "name")] = Version == 2 ? type.Elements().FirstOrDefault() ?? type : type;
        }

        foreach (var variable in root.Elements("ModelVariables").Elements().Select(VariableOf))
        {
            Variables[variable.Name] = variable;
        }
    }

    public int Version { get; }

    public string Identifier { get; }

    public string Token { get; }

    /// <summary>In seconds. A communication step that is no multiple of it would let the FMU's own clock drift.</summary>
    public double? InternalStep { get; }

    public Dictionary<string, FmuVariable> Variables { get; } = [];

    /// <summary>The entry that holds its code for this machine.</summary>
    public string Library
    {
        get
        {
            var (system, oldName, extension) =
                OperatingSystem.IsWindows() ? ("windows", "win64", "dll")
                : OperatingSystem.IsMacOS() ? ("darwin", "darwin64", "dylib")
                : ("linux", "linux64", "so");
            var processor = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
            return $"binaries/{(Version == 2 ? oldName : $"{processor}-{system}")}/{Identifier}.{extension}";
        }
    }

    private static XElement Load(Stream xml)
    {
        try
        {
            using var reader = XmlReader.Create(xml, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException error)
        {
            throw new FormatException(
                $"Its modelDescription.xml is not well formed at line {error.LineNumber}. Export the FMU again."
            );
        }
    }

    private static FormatException Faulty(XElement element, string attribute) =>
        new(
            $"Line {((IXmlLineInfo)element).LineNumber} of its modelDescription.xml has no valid '{attribute}'. Export the FMU again."
        );

    private static string Text(XElement element, string attribute) =>
        element.Attribute(attribute)?.Value ?? throw Faulty(element, attribute);

    private static double? Number(XElement? element, string attribute) =>
        element?.Attribute(attribute)?.Value switch
        {
            null => null,
            "INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            var text => double.TryParse(text, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw Faulty(element, attribute),
        };

    // The exponents of SI units are what the standard defines, and the name is only a label. But money has no exponent.
    private static ModelUnit UnitOf(string name, XElement? definition)
    {
        var byName = ModelUnit.Named(name.Replace('.', '*')) with { Name = name };
        if (
            definition is null
            || byName.Unit is { Dimension.Money: not 0 }
            || !definition.HasAttributes && byName.Unit is not null
        )
        {
            return byName;
        }

        int Exponent(string unit) => (int)(Number(definition, unit) ?? 0);
        var ampere = UnitParser.Parse("W/V").Dimension;
        var dimension = new Dimension(
            Exponent("kg"),
            Exponent("m"),
            Exponent("s"),
            Exponent("K"),
            Angle: Exponent("rad")
        );
        var factor = Number(definition, "factor") ?? 1;
        return !definition.HasAttributes || Exponent("mol") != 0 || Exponent("cd") != 0 || !double.IsNormal(factor)
            ? new(name, null)
            : new(name, new Unit(factor, dimension.Times(ampere, Exponent("A")), Number(definition, "offset") ?? 0));
    }

    private FmuVariable VariableOf(XElement element)
    {
        var typed = Version == 2 ? element.Elements().FirstOrDefault() ?? throw Faulty(element, "type") : element;
        var declared = _types.GetValueOrDefault(typed.Attribute("declaredType")?.Value ?? "");
        var unit = (typed.Attribute("unit") ?? declared?.Attribute("unit"))?.Value ?? "";
        var type = typed.Name.LocalName switch
        {
            "Real" => "Float64",
            "Integer" => "Int32",
            "Enumeration" => Version == 2 ? "Int32" : "Int64",
            var name => name,
        };
        var reference = uint.TryParse(Text(element, "valueReference"), out var number)
            ? number
            : throw Faulty(element, "valueReference");
        var causality = element.Attribute("causality")?.Value ?? "local";
        return new(
            Text(element, "name"),
            reference,
            type,
            causality,
            unit.Length == 0 ? ModelUnit.None : _units.GetValueOrDefault(unit) ?? UnitOf(unit, null)
        )
        {
            HasStart =
                (typed.Attribute("start") is not null || typed.Element("Start") is not null)
                && element.Attribute("variability")?.Value != "constant"
                && causality != "structuralParameter",
            IsArray = element.Element("Dimension") is not null,
            Min = Number(typed, "min") ?? Number(declared, "min") ?? double.NegativeInfinity,
            Max = Number(typed, "max") ?? Number(declared, "max") ?? double.PositiveInfinity,
        };
    }
}

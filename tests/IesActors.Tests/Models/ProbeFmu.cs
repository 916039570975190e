using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using IesActors.Input.Files;
using IesActors.Model.Assets.ExternalModels.Fmus;

namespace IesActors.Tests.Models;

/// <summary>Packs probe.c as an FMU.</summary>
internal static class ProbeFmu
{
    private static readonly ConcurrentDictionary<int, byte[]> Libraries = [];

    // Name, reference, type, causality and further attributes.
    private static readonly (string, int, string, string, string)[] Variables =
    [
        ("tank.gain", 1, "Float64", "parameter", "start='1' min='0' max='1'"),
        ("power", 2, "Float64", "input", "start='0' unit='W'"),
        ("energy", 3, "Float64", "output", "unit='J'"),
        ("echo", 4, "Float64", "output", "unit='W'"),
        ("bare_echo", 4, "Float64", "local", ""),
        ("price", 5, "Float64", "input", "start='0' unit='$/kWh'"),
        ("seen_price", 6, "Float64", "output", "unit='$/kWh'"),
        ("resource", 7, "Float64", "output", "unit='kilowatt'"),
        ("mischief", 8, "Int32", "parameter", "start='0'"),
        ("steps", 9, "Int32", "output", ""),
    ];

    public static string Description(int version)
    {
        var variables = Variables.Select(variable =>
        {
            var (name, reference, type, causality, more) = variable;
            var head = $"name='{name}' valueReference='{reference}' causality='{causality}'";
            return version == 3
                ? $"<{type} {head} {more}/>"
                : $"<ScalarVariable {head}><{(type == "Int32" ? "Integer" : "Real")} {more}/></ScalarVariable>";
        });
        return $"""
            <fmiModelDescription fmiVersion='{version}.0' {(version == 2 ? "guid" : "instantiationToken")}='probe-1'>
              <CoSimulation modelIdentifier='probe'/>
              <UnitDefinitions><Unit name='kilowatt'><BaseUnit kg='1' m='2' s='-3' factor='1000'/></Unit></UnitDefinitions>
              <ModelVariables>{string.Concat(variables)}</ModelVariables>
            </fmiModelDescription>
            """;
    }

    public static CaseFile Built(int version)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        var xml = Description(version);
        var library = new FmuDescription(new MemoryStream(Encoding.UTF8.GetBytes(xml))).Library;
        return Zip(xml, (library, Libraries.GetOrAdd(version, Compile)), ("resources/value.txt", "2500"u8.ToArray()));
    }

    public static CaseFile Zip(string description, params (string Name, byte[] Bytes)[] entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (
                var (name, content) in entries.Prepend(("modelDescription.xml", Encoding.UTF8.GetBytes(description)))
            )
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return new("probe.fmu", bytes.ToArray());
    }

    private static byte[] Compile(int version)
    {
        using var scratch = new Scratch();
        var source = Path.Combine(Places.Repository, "tests", "IesActors.Tests", "Models", "probe.c");
        new Child(
            Places.Program("cc"),
            ["-std=gnu11", "-shared", "-fPIC", $"-DFMI={version}", "-o", scratch["probe.so"], source]
        ).Exits(0);
        return File.ReadAllBytes(scratch["probe.so"]);
    }
}

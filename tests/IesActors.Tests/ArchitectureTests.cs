using System.Reflection;
using System.Text.RegularExpressions;

namespace IesActors.Tests;

public class ArchitectureTests
{
    // Each layer may use those before it, and the libraries named with it or with those.
    private static readonly (string[] Assemblies, string[] Libraries)[] Layers =
    [
        (["IesActors.Networks"], []),
        (
            ["IesActors.Optimization", "IesActors.Input"],
            ["Google", "YamlDotNet", "Sep", "ExcelDataReader", "Parquet", "PureHDF", "NodaTime"]
        ),
        (["IesActors.FmuHost"], []),
        (["IesActors.Model"], ["MathNet"]),
        (["IesActors.Studies"], []),
        (["IesActors.Reports"], ["MiniExcel"]),
        (["IesActors.Grains"], ["Orleans", "Microsoft", "StackExchange", "OpenTelemetry"]),
        (["IesActors.Library"], []),
        (["ies", "ies-silo"], []),
    ];

    private static IEnumerable<string> Sources =>
        Directory
            .GetFiles(Path.Combine(Places.Repository, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !Regex.IsMatch(path, @"[/\\](obj|bin)[/\\]"));

    [Fact]
    public void DependenciesPointDownwardsOnly()
    {
        Assert.Equal(
            Layers.SelectMany(layer => layer.Assemblies).SkipLast(2).Order(),
            Directory.GetDirectories(Path.Combine(Places.Repository, "src")).Select(Path.GetFileName).Order()
        );
        foreach (var (i, layer) in Layers.Index())
        {
            var (below, libraries) = (
                Layers[..i].SelectMany(lower => lower.Assemblies),
                Layers[..(i + 1)].SelectMany(lower => lower.Libraries).Append("System")
            );
            Assert.All(layer.Assemblies, name =>
                Assert.DoesNotContain(Assembly.Load(name).GetReferencedAssemblies().Select(used => used.Name), used =>
                    !below.Contains(used)
                    && !libraries.Contains(used.Split('.')[0])
                    && used != "Microsoft.Win32.Primitives"
                )
            );
        }
    }

    [Fact]
    public void OnlyTheLibraryHasPublicTypes() =>
        Assert.All(Layers.SelectMany(layer => layer.Assemblies).Except(["IesActors.Library"]), name =>
            Assert.DoesNotContain(Assembly.Load(name).ExportedTypes, type =>
                type.Namespace?.StartsWith("IesActors", StringComparison.Ordinal) == true
            )
        );

    // The library's public types share one namespace, wherever their files lie.
    [Fact]
    public void FoldersShowTheNamespaces() =>
        Assert.All(Sources.Where(path => !path.EndsWith("Usings.cs", StringComparison.Ordinal)), path =>
        {
            var (text, folder) = (
                File.ReadAllText(path),
                Path.GetRelativePath(Path.Combine(Places.Repository, "src"), Path.GetDirectoryName(path))
            );
            Assert.Contains(
                $"namespace {(text.Contains("\npublic ", StringComparison.Ordinal) ? "IesActors.Library" : folder.Replace(Path.DirectorySeparatorChar, '.'))};",
                text
            );
        });
}

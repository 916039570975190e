using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IesActors.Tests.Manual;

/// <summary>.ci/manual runs the manual's commands. These check the rest of what can go stale.</summary>
public class ManualTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Places.Repository, "README.md"),
        .. Directory.GetFiles(Path.Combine(Places.Repository, "docs"), "*.md"),
    ];

    [Fact]
    public void EveryLinkLeadsSomewhere() =>
        Assert.All(Pages, page =>
            Assert.All(Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)"), link =>
            {
                var target =
                    link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
                Assert.True(File.Exists(target), link.Value);
                var anchors = File.ReadLines(target)
                    .Where(line => line.StartsWith('#'))
                    .Select(line =>
                        Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
                    );
                Assert.True(link.Groups[2].Length == 0 || anchors.Contains(link.Groups[2].Value), link.Value);
            })
        );

    [Fact]
    public void EveryShippedPackageHasItsLicenceListed()
    {
        var listed = Regex
            .Matches(File.ReadAllText(Path.Combine(Places.Repository, "docs", "dependencies.md")), "`(.+?)`")
            .Select(name => name.Groups[1].Value)
            .Where(name => name != "*")
            .ToList();
        var shipped = JsonNode
            .Parse(File.ReadAllText(Places.Built("client", "ies.deps.json")))["libraries"]
            .AsObject()
            .Where(library => (string)library.Value["type"] == "package")
            .ToList();
        Assert.NotEmpty(shipped);
        Assert.All(shipped, package =>
            Assert.Contains(listed, name => FileSystemName.MatchesSimpleExpression(name, package.Key.Split('/')[0]))
        );
    }
}

using System.IO.Compression;
using IesActors.Input;
using IesActors.Input.Files;

namespace IesActors.Tests.Input;

/// <summary>How quickly these are refused is measured by the benchmark "limits".</summary>
public class LimitTests
{
    [Theory]
    [InlineData("time: {start: 2026-01-01, step: 1 s, steps: 20000001}", "at most 20000000 steps")]
    [InlineData(
        "time: {start: 2026-01-01, step: 1 h, steps: 1}\nplan: {stages: 500001, blocks: [1 h, 1 h]}",
        "at most 1000000 blocks"
    )]
    public void RefusesTooManyPeriods(string section, string hint) =>
        Assert.Contains(hint, Refusal($"format: 1\n{section}\ngas: {{nodes: [n]}}"));

    // The series alone takes 160 MB, and the process may have 64 MB.
    [Fact]
    public void SaysWhatToReduceWhenTheMemoryRunsOut()
    {
        using var scratch = new Scratch();
        var file = scratch.Write(
            "case.yaml",
            Cases.Yaml(20_000_000, "l: {type: load, bus: b, demand: {values: [1], unit: MW, repeat: true}}", "1 min")
        );
        using var run = new Child(
            Places.Program("env"),
            ["DOTNET_GCHeapHardLimit=0x4000000", "dotnet", Places.Built("client", "ies.dll"), "check", file]
        );
        Assert.Contains("ran out of memory. Give it more, or reduce the steps", run.Exits(2).Errors);
    }

    [Fact]
    public void RefusesDeepNesting() =>
        Assert.Contains("more than 32 deep", Refusal("format: 1\nname: " + new string('[', 100_000)));

    [Fact]
    public void RefusesAliasesThatBlowUp() =>
        Assert.Contains(
            "Aliases expand",
            Refusal(
                "a0: &a0 [x, x]\n"
                    + string.Concat(Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"))
            )
        );

    [Fact]
    public void RefusesSeriesThatWouldFillTheMemoryBeforeReadingOne() =>
        Assert.Contains(
            "101 series",
            Refusal(
                Cases.Yaml(
                    Limits.Steps,
                    string.Join(
                        '\n',
                        Enumerable
                            .Range(0, 101)
                            .Select(i =>
                                $"l{i}: {{type: load, bus: b, demand: {{values: [1], repeat: true, unit: MW}}}}"
                            )
                    ),
                    "1 s"
                )
            )
        );

    [Fact]
    public void RefusesTooManyEntries()
    {
        var names = Enumerable.Range(0, Limits.Entries + 1).ToList();
        Assert.Contains(
            "at most 500,000 entries",
            Refusal(Cases.Yaml(1, "{file: l.csv}"), Cases.File("l.csv", "name\n" + string.Join('\n', names)))
        );
        Assert.Contains(
            "at most 500,000 entries",
            Refusal(Cases.Yaml(1, string.Join('\n', names.Select(name => $"a{name}: {{}}"))))
        );
        Assert.Contains(
            "at most 500,000 entries",
            Refusal(Cases.Yaml(1, "", power: $"{{buses: [{string.Join(',', names)}]}}"))
        );
    }

    [Fact]
    public void RefusesALargeFileWithoutReadingIt()
    {
        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch["case.yaml"]))
        {
            sparse.SetLength(Limits.CaseBytes + 1);
        }

        Assert.Contains(
            "larger than 128 MB",
            Assert.Throws<InputException>(() => CaseSource.Open(scratch["case.yaml"])).Message
        );
    }

    [Fact]
    public void RefusesAWorkbookThatUnpacksToTooMuch()
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = archive.CreateEntry("xl/sharedStrings.xml").Open();
            entry.WriteByte(1);
        }

        // The directory at the end states each part's size, 24 bytes into its record.
        var bytes = stream.ToArray();
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 3u << 30);
        Assert.Contains("unpacks to more", Refusal(Cases.Yaml(1, "{file: s.xlsx}"), new CaseFile("s.xlsx", bytes)));
    }

    private static string Refusal(string yaml, params CaseFile[] files) =>
        string.Join('\n', Cases.Problems(yaml, files));
}

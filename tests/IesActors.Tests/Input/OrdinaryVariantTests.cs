using System.Text;
using IesActors.Input.Files;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.ThermalPlants;

namespace IesActors.Tests.Input;

/// <summary>The same file, as people, other systems and spreadsheets save it.</summary>
public class OrdinaryVariantTests
{
    private const string Town =
        "format: 1\nname: Zürich Süd\ntime: {start: 2026-01-01T00:00Z, step: 1 h, steps: 2}\npower:\n  buses: [b]\n"
        + "assets:\n  l:\n    type: load\n    bus: b\n    demand: {values: [7], unit: MW, repeat: true}\n";

    private const string Plants =
        "name,type,bus,capacity [MW],cost [$/MWh]\ncoal,thermal,b,300,45.5\ngas,thermal,b,80,120\n";

    [Theory]
    [InlineData("ü", "u\u0308")]
    [InlineData(": ", ":\u00A0")]
    [InlineData("  ", "\t")]
    [InlineData("load", "LOAD")]
    [InlineData("load", "ｌｏａｄ.")]
    [InlineData("true", "Yes")]
    [InlineData("steps: 2", "steps: 2.0")]
    [InlineData("format: 1", "```yaml\nformat: 1")]
    public void ReadsACase(string from, string to)
    {
        var town = Cases.Source(Town.Replace(from, to, StringComparison.Ordinal)).Load(Study.Simulate);
        Assert.Equal("Zürich Süd", town.Name);
        Assert.Equal(7, ((Load)town.Asset("l")).Demand[1]);
    }

    [Theory]
    [InlineData("  buses", "  shortage_cost: 1 $/MWh\n\tbuses", "case.yaml:6: ")]
    [InlineData("    bus: b", "  \tbus: b", "case.yaml:9: ")]
    [InlineData("    type", "\ttype", "case.yaml:8: ")]
    [InlineData("steps: 2", "steps: 2.000", "case.yaml:3: ")]
    public void NamesTheLineOfWhatIsAmbiguous(string from, string to, string start) =>
        Assert.StartsWith(
            start,
            Assert
                .Throws<InputException>(() =>
                    Cases.Source(Town.Replace(from, to, StringComparison.Ordinal)).Load(Study.Simulate)
                )
                .Message
        );

    [Theory]
    [InlineData(1251, "Город у реки")]
    [InlineData(1250, "Białystok")]
    [InlineData(932, "東京")]
    [InlineData(936, "北京")]
    public void RefusesACaseInAnotherCodePageButNotItsComments(int page, string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page);
        byte[] Named(string text) => encoding.GetBytes(Town.Replace("Zürich Süd", text, StringComparison.Ordinal));
        var error = Assert.Throws<InputException>(() => Open(Named(name))).Message;
        Assert.StartsWith("case.yaml:2: ", error);
        Assert.Contains("UTF-8", error);
        Assert.Equal("Town", Open(Named($"Town # {name}")).Name);
    }

    [Fact]
    public void ReadsWesternLettersAloneOrAmongUnicode()
    {
        var second = Town.LastIndexOf('ü');
        Assert.Equal("Zürich Süd", Open(Encoding.Latin1.GetBytes(Town)).Name);
        Assert.Equal(
            "Zürich Süd",
            Open([.. Encoding.UTF8.GetBytes(Town[..second]), .. Encoding.Latin1.GetBytes(Town[second..])]).Name
        );
    }

    [Theory]
    [InlineData("[$/MWh]", "[$/MWH]")]
    [InlineData("thermal", "Thermal")]
    [InlineData("45.5", "$45.50")]
    [InlineData("300", "３００")]
    [InlineData("120\n", "120\nTotal,,,380,\n")]
    [InlineData("120\n", "120\n#\n")]
    [InlineData(" [MW],cost [$/MWh]\n", ",cost\n,,,MW,$/MWh\n")]
    [InlineData("MWh]\ncoal,thermal,b,300,45.5", "MWh],Remarks\ncoal,thermal,b,300,45.5,checked")]
    public void ReadsATable(string from, string to)
    {
        var plants = Table(Plants.Replace(from, to, StringComparison.Ordinal)).Assets.OfType<ThermalPlant>().ToList();
        Near.Equal([300, 45.5, 80, 120], [.. plants.SelectMany(plant => new[] { plant.Capacity[0], plant.Cost[0] })]);
    }

    [Theory]
    [InlineData("120\n", "120\nTotal,thermal,b,50,60\n", "row of totals")]
    [InlineData("MWh]\n", "MWh]\n,,,kW,\n", "Keep one")]
    [InlineData("45.5\ngas,thermal,b,80,120", "€45.5\ngas,thermal,b,80,£120", "mixes")]
    public void RefusesATableThatIsAmbiguous(string from, string to, string hint) =>
        Assert.Contains(
            hint,
            Assert.Throws<InputException>(() => Table(Plants.Replace(from, to, StringComparison.Ordinal))).Message
        );

    [Theory]
    [InlineData("Zürich", "Zu\u0308rich")]
    [InlineData("Việt", "Vie\u0323\u0302t")]
    [InlineData("ガス", "カ\u3099ス")]
    [InlineData("한국", "\u1112\u1161\u11AB\u1100\u116E\u11A8")]
    public void NamesMatchHoweverTheirAccentsAreStored(string joined, string apart)
    {
        double[] Read(string inCase, string inFile) =>
            SeriesOf.Read(
                $"file: s.csv, column: {inCase}, unit: MW, where: {{k: {inCase}}}",
                1,
                $"k,{inFile}|x,9|{inFile},1"
            );
        Near.Equal([1], Read(joined, apart));
        Near.Equal([1], Read(apart, joined));

        using var scratch = new Scratch();
        scratch.Write($"{apart}/{apart}.csv", "v");
        Assert.Single(new DiskFiles(scratch.Root).Open($"{joined}/{joined}.csv", new Location("test")));
    }

    private static Case Open(byte[] yaml) =>
        new CaseSource(new CaseBundle(new("case.yaml", yaml), [], [])).Load(Study.Simulate);

    private static Case Table(string csv) =>
        Cases.Source(Cases.Yaml(1, "{file: l.csv}"), Cases.File("l.csv", csv)).Load(Study.Simulate);
}

using System.Text;
using IesActors.Input.Files;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.ThermalPlants;

namespace IesActors.Tests.Input;

public class ListTableTests
{
    private static readonly CaseFile Buses = Cases.File("buses.csv", "Name;Nominal voltage [kV]\na;20\nb;20");
    private static readonly CaseFile Lines = Cases.File(
        "lines.csv",
        "Synthetic lines\nid;From;To;reactance_ohm;capacity (MW);tap\nab;a;b;0,4;1.200,5;1,05"
    );
    private static readonly CaseFile Series = Cases.File("s.csv", "007,8\n3,4");

    [Fact]
    public void ReadsNetworksAndAssetsFromTables()
    {
        var assets = BinaryFileTests.Workbook(
            (
                "Assets",
                [
                    ["name", "type", "bus", "capacity_mw", "cost", "demand.file", "demand.column", "demand.unit"],
                    ["coal", "thermal", "a", 1.234, "30 €/MWh", null, null, null],
                    ["town", "load", "b", null, null, "s.csv", "007", "MW"],
                ]
            )
        );
        var system = Load("{file: s.xlsx}", [], assets);
        var line = Assert.Single(system.Power.Settings.Lines);
        Near.Equal([0.1, 1200.5, 1.05], [line.PerUnit.Reactance, line.Capacity[0], line.Tap]);
        Near.Equal(
            [1.234, 3],
            [((ThermalPlant)system.Asset("coal")).Capacity[0], ((Load)system.Asset("town")).Demand[0]]
        );
    }

    [Fact]
    public void TablesStandBesideWrittenEntriesAndTakeChanges()
    {
        const string Assets =
            "{grid: {type: grid, bus: a}, homes: {file: l.csv, prefix: at_, each: {type: load}, columns: {name: site, bus: site, demand: peak}, units: {demand: kW}, ignore: note}}";
        CaseFile[] files =
        [
            Cases.File("l.csv", "site,peak,note\na,500,x\nb,700,y"),
            Cases.File("m.csv", "site,peak\na,100\nb,200"),
        ];
        double[] Demands(params string[] changes) =>
            [.. Load(Assets, changes, files).Assets.OfType<Load>().Select(load => load.Demand[0])];
        Near.Equal([0.5, 0.7], Demands());
        Near.Equal([0.1, 9], Demands("assets.at_b.demand=9 MW", "assets.homes.file=m.csv"));
        Near.Equal([0.5], Demands("assets.at_b="));
    }

    [Theory]
    [InlineData("name,type,bus,demand\nx,load,a,1 MW\ny,load,c,1 MW", "l.csv:3: assets.y.bus")]
    [InlineData("name,type,bus,demand\nx,load,a,1", "l.csv:2: assets.x.demand: The unit is missing")]
    [InlineData(
        "name,type,bus,demnad\nx,load,a,1 MW",
        "l.csv:1: Column 'demnad' is no key of assets. Did you mean 'demand'?"
    )]
    [InlineData("name,type,bus,demand_mw\nx,load,a,\"1,234\"", "l.csv:2: '1,234' may be")]
    [InlineData("name,type,bus,demand_mw\nx,load,a,1\nx,load,a,1", "l.csv:3: assets: 'x' is given twice")]
    [InlineData("name,demand_mw\nx,1\nTotal,1", "l.csv:3: This looks like a row of totals")]
    [InlineData("type,bus,demand_mw\nload,a,1", "l.csv:1: No column is called 'name'")]
    public void ErrorsNameTheRow(string table, string expected) =>
        Assert.StartsWith(
            expected,
            Assert
                .Single(
                    Assert.Throws<InputException>(() => Load("{file: l.csv}", [], Cases.File("l.csv", table))).Problems
                )
                .ToString()
        );

    [Fact]
    public void AsksForTheCodePageOfGarbledNames()
    {
        var file = new CaseFile(
            "l.csv",
            CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("name,type,bus,demand_mw\nГород,load,a,1")
        );
        Assert.Contains("'encoding'", Assert.Throws<InputException>(() => Load("{file: l.csv}", [], file)).Message);
        Assert.Equal("Город", Load("{file: l.csv, encoding: 1251}", [], file).Assets[0].Name);
    }

    [Fact]
    public void SolvesATownFromItsPublishedTables()
    {
        var folder = Places.Reference("data/gas/schutterwald");
        var gas = ResultFiles.Rows(Path.Combine(folder, "gas.csv"))[0];
        var run = new Simulated(
            new CaseSource(
                Cases.File(
                    "case.yaml",
                    $$$"""
                    format: 1
                    gas:
                      density: {{{gas["normal_density_kg_m3"]}}} kg/m3
                      viscosity: {{{gas["viscosity_pa_s"]}}} Pa*s
                      temperature: {{{gas["temperature_k"]}}} K
                      compressibility: {at_zero: {{{gas["z_offset"]}}}, per_bar: {{{gas["z_slope_per_bar"]}}} }
                      nodes: {file: nodes.csv, columns: {pressure: fixed_pressure_bar_abs}, units: {pressure: bar}, ignore: withdrawal_kg_s}
                      pipes: {file: pipes.csv}
                    assets: {file: nodes.csv, each: {type: gas_load}, columns: {name: id, node: id, demand: withdrawal_kg_s}, units: {demand: kg/s}, ignore: "*"}
                    """
                ),
                [],
                new DiskFiles(folder)
            ).Load(Study.Flow)
        );
        Assert.All(ResultFiles.Rows(Path.Combine(folder, "expected.nodes.csv")).Where((_, i) => i % 50 == 0), row =>
            Near.Equal(row.Number("pressure_bar_abs"), run.Column("nodes", "pressure_bar", row["id"])[0], 1e-7)
        );
    }

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    public void ACaseSurvivesAByteOrderMarkAndCarriageReturns(int codePage)
    {
        var (encoding, yaml) = (
            Encoding.GetEncoding(codePage),
            Cases
                .Yaml(1, "l: {type: load, bus: b, demand: 80MW}\ng: {type: grid, bus: b, price: 2 €/MWh}")
                .ReplaceLineEndings("\r\n")
        );
        Near.Equal(
            160,
            new Simulated(
                new CaseSource(
                    new CaseBundle(new("case.yaml", [.. encoding.GetPreamble(), .. encoding.GetBytes(yaml)]), [], [])
                ).Load(Study.Simulate)
            )["assets.g.import_cost"]
        );
    }

    private static Case Load(string assets, string[] changes, params CaseFile[] files)
    {
        var yaml = Cases.Yaml(1, assets, power: "{buses: {file: buses.csv}, lines: {file: lines.csv}}");
        return new CaseSource(
            new CaseBundle(
                Cases.File("case.yaml", yaml),
                changes,
                files.Concat([Buses, Lines, Series]).ToDictionary(file => file.Name, file => new[] { file })
            )
        ).Load(Study.Simulate);
    }
}

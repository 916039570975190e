using ExcelDataReader;
using IesActors.Library;
using IesActors.Reports;
using IesActors.Reports.Exporting;
using Parquet;

namespace IesActors.Tests.Commands;

public sealed class OutputFormatTests : IDisposable
{
    private const string OddNames = """
        format: 1
        time: {start: 2026-01-01T00:00+05:30, step: 30 min, steps: 3}
        power: {buses: ["1"]}
        assets:
          "007": {type: load, bus: "1", demand: 0.1 MW}
          "=1+1": {type: load, bus: "1", demand: 2 MW}
          grid: {type: grid, bus: "1", price: 40 $/MWh}
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("simulate", "wind-trucks", "cng_fleet", null)]
    [InlineData("plan", "three-bus", "buses", null)]
    [InlineData("plan", "three-bus", "scenarios", 20)]
    public async Task ParquetHoldsWhatCsvHoldsAndGivesTheSameReport(
        string study,
        string example,
        string large,
        int? scenarios
    )
    {
        var system = EnergyCase.Load(Places.Example(example));
        Task<StudyResult> Run(string folder, bool parquet)
        {
            var options = new StudyOptions { Parquet = parquet, Scenarios = scenarios };
            return study == "plan"
                ? system.PlanAsync(_scratch[folder], options, Cancel)
                : system.SimulateAsync(_scratch[folder], options, Cancel);
        }

        var csv = await Run("csv", parquet: false);
        var parquet = await Run("parquet", parquet: true);
        Assert.True(File.Exists(_scratch[$"parquet/{large}.parquet"]));
        Assert.False(File.Exists(_scratch[$"parquet/{large}.csv"]));
        Assert.Equal(csv.Tables, parquet.Tables);
        Assert.All(csv.Tables, table =>
            Assert.Equal(new RunFiles(csv.Folder).Rows(table), new RunFiles(parquet.Folder).Rows(table))
        );
        Assert.Equal(File.ReadAllText(_scratch["csv/report.html"]), File.ReadAllText(_scratch["parquet/report.html"]));
        Assert.Equal(Sheets(Export("csv")), Sheets(Export("parquet")));
    }

    [Fact]
    public async Task ParquetHasTimesInUtcAndNamesAsText()
    {
        var path = _scratch.Write("case.yaml", OddNames);
        Child.Ies("simulate", path, "--format", "parquet", "--out", _scratch["out"]).Exits(0);
        await using (var reader = await ParquetReader.CreateAsync(_scratch["out/load.parquet"], null, Cancel))
        {
            using var group = reader.OpenRowGroupReader(0);
            var times = new DateTime[6];
            var names = new string[6];
            await group.ReadAsync(reader.Schema.DataFields[0], times.AsMemory(), cancellationToken: Cancel);
            await group.ReadAsync(reader.Schema.DataFields[1], names.AsMemory(), cancellationToken: Cancel);
            Assert.Equal(new DateTime(2025, 12, 31, 18, 30, 0), times[0]);
            Assert.True(reader.Schema.DataFields[0].SchemaElement.LogicalType.TIMESTAMP.IsAdjustedToUTC);
            Assert.Equal(["007", "=1+1"], names[..2]);
        }

        File.WriteAllBytes(_scratch["out/load.parquet"], File.ReadAllBytes(_scratch["out/load.parquet"])[..^20]);
        Assert.Contains(
            "load.parquet: This table has been changed",
            Child.Ies("report", _scratch["out"]).Exits(2).Errors
        );
        Child.Ies("export", _scratch["out"], "--xlsx").Exits(2);
        Assert.Empty(Directory.GetFiles(_scratch.Root, "out.xlsx*"));
    }

    [Fact]
    public void AParquetTableOfSeveralGroupsIsReadWhole()
    {
        const int Rows = 2500;
        string[] columns = [.. Enumerable.Range(0, 600).Select(i => $"c{i}")];
        using (var table = new ParquetTable(File.Create(_scratch["wide.parquet"]), ["stage"], columns))
        {
            for (var row = 0; row < Rows; row++)
            {
                table.Add([$"{row}"], [.. columns.Select(_ => row % 7 == 0 ? double.NaN : row / 3.0)]);
            }
        }

        using var reader = IesActors.Reports.Tables.TableReader.Open(_scratch.Root, "wide");
        for (var row = 0; row < Rows; row++)
        {
            Assert.True(reader.MoveNext());
            Assert.Equal([row, row % 7 == 0 ? double.NaN : row / 3.0], [reader.Number("stage"), reader.Number("c599")]);
        }

        Assert.False(reader.MoveNext());
    }

    [Fact]
    public async Task AWorkbookKeepsTextAsTextAndCutsUpLongTables()
    {
        await EnergyCase.Load(_scratch.Write("case.yaml", OddNames)).SimulateAsync(_scratch["out"], cancel: Cancel);
        var sheets = Sheets(Export("out", rowsPerSheet: 4));
        Assert.Equal([5, 3], [sheets["load"].Count, sheets["load (2)"].Count]);
        Assert.Equal(["time", "asset", "demand_mw"], sheets["load (2)"][0][..3]);
        Assert.Equal([new DateTime(2026, 1, 1, 1, 0, 0), "007", 0.1], sheets["load (2)"][1][..3]);
        Assert.Equal(["=1+1", 5.5], [sheets["load"][2][1], sheets["load"][2][^1]]);
        Assert.Equal("1", sheets["buses"][1][1]);
        Near.Equal(2.1 * 1.5 * 40, (double)sheets["summary"].Single(row => row[0] is "assets.grid.import_cost")[1]);

        // Release 0.1.0 did not list the columns of text.
        var earlier = Sheets(Export("out", change: manifest => manifest with { TextColumns = null }));
        Assert.Equal(sheets["load"][1], earlier["load"][1]);
    }

    [Fact]
    public async Task AnExportReplacesNoFileUnasked()
    {
        await EnergyCase.Load(_scratch.Write("case.yaml", OddNames)).FlowAsync(_scratch["out"]);
        var mine = _scratch.Write("out.xlsx", "mine");
        Assert.Contains("--overwrite", Child.Ies("export", _scratch["out"], "--xlsx").Exits(2).Errors);
        Assert.Equal("mine", File.ReadAllText(mine));
        Child.Ies("export", _scratch["out"], "--xlsx", "--overwrite").Exits(0);
        Assert.Contains("buses", Sheets(File.ReadAllBytes(mine)).Keys);
    }

    private static Dictionary<string, List<object[]>> Sheets(byte[] workbook)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook));
        var sheets = new Dictionary<string, List<object[]>>();
        do
        {
            var rows = sheets[reader.Name] = [];
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        } while (reader.NextResult());

        return sheets;
    }

    private byte[] Export(string folder, int rowsPerSheet = 1 << 19, Func<RunManifest, RunManifest> change = null)
    {
        var manifest = RunManifest.Read(_scratch[folder]);
        using var stream = new MemoryStream();
        new RunWorkbook(_scratch[folder], change?.Invoke(manifest) ?? manifest) { RowsPerSheet = rowsPerSheet }.Write(
            stream
        );
        return stream.ToArray();
    }
}

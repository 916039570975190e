namespace IesActors.Studies.Scenarios;

/// <summary>Streams the table of scenarios, in the folder's format. If asked, one in CSV gets a twin in Parquet.</summary>
internal sealed class ScenarioTable : IDisposable
{
    private const string Name = "scenarios";

    private readonly List<ITableWriter> _tables = [];

    public ScenarioTable(RunFolder folder, string[] keys, bool withParquet)
    {
        string[] labels = ["scenario", "status", "cause"];
        _tables.Add(folder.LargeTable(Name, labels, keys));
        if (withParquet && folder.Format != TableFormat.Parquet)
        {
            _tables.Add(new ParquetTable(folder.Create($"{Name}.parquet"), labels, keys));
        }
    }

    public void Write(ScenarioBatch batch)
    {
        foreach (var result in batch.Results)
        {
            var status = result.Failure is null ? "ok" : "failed";
            _tables.ForEach(table => table.Add([$"{result.Number}", status, result.Failure ?? ""], result.Figures));
        }
    }

    public void Dispose() => _tables.ForEach(table => table.Dispose());
}

using Parquet;
using Parquet.Schema;

namespace IesActors.Studies.Scenarios;

/// <summary>Streams scenarios.csv, and its twin in Parquet if asked.</summary>
internal sealed class ScenarioTable(RunFolder folder, string[] keys, bool withParquet) : IDisposable
{
    private const int RowsPerGroup = 10_000;

    private readonly CsvTable _csv = folder.Table("scenarios.csv", ["scenario", "status", "cause", .. keys]);
    private readonly List<ScenarioResult> _group = [];
    private Stream? _stream;
    private ParquetWriter? _parquet;

    public void Write(ScenarioBatch batch)
    {
        foreach (var result in batch.Results)
        {
            _csv.Add([$"{result.Number}", Status(result), result.Failure ?? ""], result.Figures);
            _group.AddRange(withParquet ? [result with { Traces = null }] : []);
            if (_group.Count == RowsPerGroup)
            {
                WriteGroup(last: false).GetAwaiter().GetResult();
            }
        }
    }

    public void Dispose()
    {
        _csv.Dispose();
        if (withParquet)
        {
            WriteGroup(last: true).GetAwaiter().GetResult();
        }
    }

    private static string Status(ScenarioResult result) => result.Failure is null ? "ok" : "failed";

    private async Task WriteGroup(bool last)
    {
        DataField[] fields =
        [
            new DataField<int>("scenario"),
            new DataField<string>("status"),
            new DataField<string>("cause"),
            .. keys.Select(key => new DataField<double?>(key)),
        ];
        _parquet ??= await ParquetWriter.CreateAsync(
            new ParquetSchema(fields),
            _stream = folder.Create("scenarios.parquet")
        );
        if (_group.Count > 0)
        {
            using var rows = _parquet.CreateRowGroup();
            await rows.WriteAsync<int>(fields[0], _group.Select(result => result.Number).ToArray());
            await rows.WriteAsync(fields[1], _group.ConvertAll(Status));
            await rows.WriteAsync(fields[2], _group.ConvertAll(result => result.Failure));
            for (var i = 0; i < keys.Length; i++)
            {
                await rows.WriteAsync<double>(
                    fields[3 + i],
                    _group
                        .Select(result => double.IsFinite(result.Figures[i]) ? result.Figures[i] : (double?)null)
                        .ToArray()
                );
            }

            _group.Clear();
        }

        if (last)
        {
            await _parquet.DisposeAsync();
            await _stream!.DisposeAsync();
        }
    }
}

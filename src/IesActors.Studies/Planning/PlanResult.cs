namespace IesActors.Studies.Planning;

/// <summary>Tables, and a frame of their values for each period.</summary>
internal sealed record FrameSet(FrameTable[] Tables, double[][] Frames)
{
    /// <summary>The periods must all have the same readings.</summary>
    public static FrameSet Of(IReadOnlyList<(List<PlanReading> Readings, StageSolution Solution)> periods)
    {
        var offset = 0;
        var tables = periods[0]
            .Readings.Select(reading =>
                (
                    Reading: reading,
                    Row: new FrameRow(reading.Labels, (offset += reading.Columns.Length) - reading.Columns.Length)
                )
            )
            .GroupBy(entry => entry.Reading.Table)
            .Select(table => new FrameTable(
                table.Key,
                table.First().Reading.LabelColumns,
                table.First().Reading.Columns,
                [.. table.Select(entry => entry.Row)]
            ));
        return new(
            [.. tables],
            [
                .. periods.Select(period =>
                    period.Readings.SelectMany(reading => reading.Read(period.Solution)).ToArray()
                ),
            ]
        );
    }

    /// <summary>Every column of every row, with its value in each period.</summary>
    public IEnumerable<(FrameTable Table, string Name, string Column, double[] Values)> Columns() =>
        Tables.SelectMany(table =>
            table.Rows.SelectMany(row =>
                table.Values.Select(
                    (column, i) =>
                        (
                            table,
                            row.Labels[table.Labels[0] == "index" ? 1 : 0],
                            column,
                            Array.ConvertAll(Frames, frame => frame[row.Offset + i])
                        )
                )
            )
        );
}

internal sealed record PlanResult(Summary Summary, PlanTables Tables, StageSolution[] Plan, Policy Policy);

internal sealed record PlanTables(FrameSet ByBlock, FrameSet ByStage, List<BoundsRow> Bounds)
{
    public void Write(RunFolder folder)
    {
        var blocks = ByBlock.Frames.Length / ByStage.Frames.Length;
        using var byBlock = new FrameWriter(folder, ByBlock.Tables, ["stage", "block"]);
        using var byStage = new FrameWriter(folder, ByStage.Tables, ["stage"]);
        foreach (var (period, frame) in ByBlock.Frames.Index())
        {
            byBlock.Write([$"{(period / blocks) + 1}", $"{(period % blocks) + 1}"], frame);
        }

        foreach (var (stage, frame) in ByStage.Frames.Index())
        {
            byStage.Write([$"{stage + 1}"], frame);
        }

        BoundsRow.Table(Bounds).Write(folder);
    }
}

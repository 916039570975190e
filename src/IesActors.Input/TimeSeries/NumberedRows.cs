namespace IesActors.Input.TimeSeries;

/// <summary>Series without time stamps: rows stand for steps, or name their stage and block.</summary>
internal static class NumberedRows
{
    public static readonly string[] Columns = ["stage", "block"];

    public static double[] ByStep(SeriesColumn column, Horizon horizon, bool perHour)
    {
        var (entry, parts, values) = (column.Entry, column.Parts, column.Values.SelectMany(part => part).ToArray());
        if (values.Length < horizon.Periods)
        {
            throw entry.Fault(
                "file",
                $"The file has {values.Length} rows for {horizon.Periods} steps. Shorten the run, or name the column of stamps with 'time'."
            );
        }

        FillGaps(entry, values, horizon.Periods, i => new InputException(
            parts.SelectMany(part => part.Rows.Select(part.Table.Where)).ElementAt(i),
            $"{column.Name} has no value here. {column.GapAdvice}"
        ));
        return [.. values.Take(horizon.Periods).Select((value, i) => perHour ? value / horizon.Hours(i) : value)];
    }

    public static double[] ByStage(SeriesColumn column, StageHorizon plan, bool perHour)
    {
        var (entry, parts) = (column.Entry, column.Parts);
        var blocks = parts[0].Table.Has("block") ? plan.Blocks : 1;
        var byBlock = Enumerable
            .Range(0, blocks)
            .Select(_ => Enumerable.Repeat(double.NaN, plan.Stages).ToArray())
            .ToArray();
        var seen = new HashSet<(int, int)>();
        foreach (
            var (table, rows, values) in parts.Zip(column.Values, (part, values) => (part.Table, part.Rows, values))
        )
        {
            var (stageColumn, blockColumn) = (
                table.Column("stage", entry.Where("file")),
                parts[0].Table.Has("block") ? table.Column("block", entry.Where("file")) : -1
            );
            for (var i = 0; i < rows.Count; i++)
            {
                var block = 1;
                if (
                    !int.TryParse(rows[i][stageColumn], out var stage)
                    || stage < 1
                    || (
                        blockColumn >= 0
                        && (!int.TryParse(rows[i][blockColumn], out block) || block < 1 || block > blocks)
                    )
                )
                {
                    throw new InputException(
                        table.Where(rows[i]),
                        $"Stages and blocks are whole numbers from 1, and the plan has {plan.Blocks} blocks. Correct this row."
                    );
                }

                if (!seen.Add((stage, block)))
                {
                    throw new InputException(
                        table.Where(rows[i]),
                        $"Stage {stage}{(blockColumn < 0 ? "" : $", block {block}")} comes twice. Remove one row, or choose rows with 'where'."
                    );
                }

                if (stage <= plan.Stages)
                {
                    byBlock[block - 1][stage - 1] = values[i];
                }
            }
        }

        for (var block = 0; block < blocks; block++)
        {
            FillGaps(entry, byBlock[block], plan.Stages, stage =>
                entry.Fault(
                    "file",
                    $"{parts[0].Table.Sheet.Name} has no value for stage {stage + 1}{(blocks > 1 ? $", block {block + 1}" : "")}. {column.GapAdvice}"
                )
            );
        }

        return
        [
            .. Enumerable
                .Range(0, plan.Periods)
                .Select(i =>
                    byBlock[i % blocks][i / plan.Blocks]
                    / (
                        !perHour ? 1
                        : blocks > 1 ? plan.Hours(i)
                        : plan.StageHours
                    )
                ),
        ];
    }

    private static void FillGaps(SeriesEntry entry, double[] values, int needed, Func<int, InputException> fault)
    {
        var after = 0;
        for (var i = 0; i < needed; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                continue;
            }

            after =
                after > i ? after
                : Array.FindIndex(values, i, value => !double.IsNaN(value)) is >= 0 and var next ? next
                : int.MaxValue;
            values[i] = entry.Gaps switch
            {
                GapRule.Zero => 0,
                GapRule.Interpolate when i > 0 && after < values.Length => values[i - 1]
                    + ((values[after] - values[i - 1]) / (after - i + 1)),
                _ => throw fault(i),
            };
        }
    }
}

namespace IesActors.Studies.Results;

/// <summary>A row's labels, and where its values start in a frame: the flat array of all values of one period.</summary>
internal readonly record struct FrameRow(string[] Labels, int Offset);

internal sealed record FrameTable(string File, string[] Labels, IReadOnlyList<string> Values, FrameRow[] Rows)
{
    /// <summary>If set, the first value is an index into these words.</summary>
    public string[]? States { get; init; }

    /// <summary>Further columns, whose values lie row by row in another part of the frame, from <see cref="AppendedAt"/>.</summary>
    public string[] Appended { get; init; } = [];

    public int AppendedAt { get; init; }

    /// <summary>Places further columns from <paramref name="offset"/>, which is moved past them.</summary>
    public FrameTable Append(string[] columns, ref int offset)
    {
        var wider = this with { Appended = columns, AppendedAt = offset };
        offset += Rows.Length * columns.Length;
        return wider;
    }

    /// <summary>A table whose rows lie one after the other, from <paramref name="offset"/>, which is moved past them.</summary>
    public static FrameTable Packed(
        string file,
        string[] labels,
        string[] values,
        IEnumerable<string[]> rows,
        ref int offset
    )
    {
        var first = offset;
        FrameRow[] placed = [.. rows.Select((row, i) => new FrameRow(row, first + (i * values.Length)))];
        offset += placed.Length * values.Length;
        return new(file, labels, values, placed);
    }
}

/// <summary>Streams frames into their tables, each row led by the period's own labels, such as its time.</summary>
internal sealed class FrameWriter : IDisposable
{
    private readonly List<(FrameTable Layout, ITableWriter Table, string[] Labels)> _tables = [];

    private readonly double[] _joined = new double[64];

    public FrameWriter(RunFolder folder, IEnumerable<FrameTable> tables, string[] periodColumns)
    {
        foreach (var table in tables.Where(table => table.Rows.Length > 0))
        {
            // A state is the first of the values, but is written as a word.
            var states = table.States is null ? 0 : 1;
            string[] labels = [.. periodColumns, .. table.Labels, .. table.Values.Take(states)];
            string[] values = [.. table.Values.Skip(states), .. table.Appended];
            _tables.Add((table, folder.LargeTable(table.File, labels, values), new string[labels.Length]));
        }
    }

    public void Write(ReadOnlySpan<string> period, ReadOnlySpan<double> frame)
    {
        foreach (var (layout, table, labels) in _tables)
        {
            period.CopyTo(labels);
            var appended = layout.AppendedAt;
            foreach (var row in layout.Rows)
            {
                row.Labels.CopyTo(labels, period.Length);
                var values = frame.Slice(row.Offset, layout.Values.Count);
                if (layout.States is { } states)
                {
                    labels[^1] = states[(int)values[0]];
                    values = values[1..];
                }

                if (layout.Appended.Length > 0)
                {
                    values.CopyTo(_joined);
                    frame.Slice(appended, layout.Appended.Length).CopyTo(_joined.AsSpan(values.Length));
                    values = _joined.AsSpan(0, values.Length + layout.Appended.Length);
                    appended += layout.Appended.Length;
                }

                table.Add(labels, values);
            }
        }
    }

    public void Dispose() => _tables.ForEach(entry => entry.Table.Dispose());
}

using System.Globalization;
using IesActors.Input.Documents;

namespace IesActors.Input.Importing.Pandas;

/// <summary>A pandas DataFrame of a network's elements. Rows are known by their index.</summary>
internal sealed class PandaTable
{
    private readonly Dictionary<string, int> _columns = [];
    private Dictionary<long, PandaRow>? _byIndex;

    public PandaTable(string name, Node? frame, Location whole)
    {
        Name = name;
        Where = (frame as MapNode)?["_object"]?.Where ?? frame?.Where ?? whole;
        if (frame is null)
        {
            return;
        }

        var content = PythonJson.Unwrap(frame) as MapNode ?? throw Malformed();
        if (content["columns"] is ListNode columns && content["index"] is ListNode index)
        {
            ReadByRows(columns, index, content["data"] as ListNode ?? throw Malformed());
        }
        else
        {
            ReadByColumns(content);
        }
    }

    public string Name { get; }

    public Location Where { get; }

    public List<PandaRow> Rows { get; } = [];

    public bool HasColumn(string column) => _columns.ContainsKey(column);

    /// <summary>The row that a cell of another table names.</summary>
    public PandaRow RowNamedBy(PandaRow other, string column) =>
        ByIndex().GetValueOrDefault(other.Whole(column))
        ?? throw other.Fault(column, $"There is no {Name} {other.Whole(column)}. Correct it, or remove this row.");

    /// <summary>Goes on past a row that fails, so that one run reports them all.</summary>
    public void ForEach(Problems problems, Action<PandaRow> read)
    {
        foreach (var row in problems.Try(ByIndex) is null ? [] : Rows)
        {
            problems.Try(() =>
            {
                read(row);
                return row;
            });
        }
    }

    public void ForEachInService(Problems problems, Action<PandaRow> read) => ForEach(problems, row =>
        {
            if (row.InService)
            {
                read(row);
            }
        });

    private Dictionary<long, PandaRow> ByIndex()
    {
        if (_byIndex is null)
        {
            var rows = new Dictionary<long, PandaRow>();
            foreach (var row in Rows)
            {
                if (!long.TryParse(row.Id, CultureInfo.InvariantCulture, out var index) || !rows.TryAdd(index, row))
                {
                    throw row.Fault("Each row needs a whole number of its own as its index. Number the table anew.");
                }
            }

            _byIndex = rows;
        }

        return _byIndex;
    }

    // The layout that pandas calls "split".
    private void ReadByRows(ListNode columns, ListNode index, ListNode data)
    {
        foreach (var (i, column) in columns.Items.Index())
        {
            if (column is ScalarNode { Text: var text } && !_columns.TryAdd(text, i))
            {
                throw new InputException(Where, $"{Name}: {Spelling.Quote(text)} is given twice. Remove one column.");
            }
        }

        // A frame without columns has no data, whatever its index.
        if (columns.Items.Count > 0 && data.Items.Count != index.Items.Count)
        {
            throw Malformed();
        }

        foreach (var (id, cells) in index.Items.Zip(data.Items))
        {
            var items =
                cells is ListNode list && list.Items.Count == columns.Items.Count ? list.Items : throw Malformed();
            Add((id as ScalarNode)?.Text ?? "", column => _columns.TryGetValue(column, out var i) ? items[i] : null);
        }
    }

    // The layout "columns", of early files: {column: {index: value}}.
    private void ReadByColumns(MapNode content)
    {
        var cells = new List<Dictionary<string, Node>>();
        foreach (var column in content.Entries)
        {
            _columns[column.Key] = cells.Count;
            var entries = (column.Value as MapNode ?? throw Malformed()).Entries;
            cells.Add(entries.ToDictionary(entry => entry.Key, entry => entry.Value));
        }

        foreach (var id in cells.SelectMany(column => column.Keys).Distinct())
        {
            Add(id, column => _columns.TryGetValue(column, out var i) ? cells[i].GetValueOrDefault(id) : null);
        }
    }

    private void Add(string id, Func<string, Node?> cell) =>
        Rows.Add(new(Name, id.EndsWith(".0", StringComparison.Ordinal) ? id[..^2] : id, Where, cell));

    private InputException Malformed() =>
        new(Where, $"{Name}: This is not a table with an index and a value for each column. {PythonJson.SaveAgain}");
}

namespace IesActors.Model.Planning;

/// <summary>
/// An asset's columns into and out of its bus, of which only one may flow in a block, although it would pay to run both.
/// They lie on a curve through (−most out, 0), (0, 0) and (most in, most in), which is searched like a pipe's segments.
/// </summary>
internal sealed record ExclusiveFlows(BusAsset Asset, int In, int Out)
{
    /// <summary>Call it once the block's balances are whole. Its entries start at <paramref name="firstEntry"/>.</summary>
    public void AddTo(BlockBuilder block, int firstEntry)
    {
        var program = block.Program;
        var (least, most) = RangeOfNeed(block, firstEntry);
        var mostIn = Math.Clamp(most, 0, program.Columns[In].Upper);
        var mostOut = Math.Clamp(-least, 0, program.Columns[Out].Upper);
        program.Columns[In].Upper = mostOut == 0 ? program.Columns[In].Upper : mostIn;
        program.Columns[Out].Upper = mostIn == 0 && mostOut > 0 ? program.Columns[Out].Upper : mostOut;
        if (mostIn == 0 || mostOut == 0)
        {
            return;
        }

        if (double.IsInfinity(mostIn + mostOut))
        {
            throw new InputException(
                Asset.Where(),
                $"{Asset.Path}: It sells dearer than it buys, and nothing limits its trade. Give 'max_import' and 'max_export'."
            );
        }

        block.Stage.Model.Exclusive ??= Asset;
        program.Curves.Add(new(program.Columns.Length, [-mostOut, 0, mostIn], [0, 0, mostIn]));
        var outward = block.Stage.Column(0, 1, 0, 1.0 / 16);
        var idle = block.Stage.Column(0, 1, 0, 1.0 / 16);
        var inward = block.Stage.Column(0, 1, 0, 1.0 / 16);
        program.AddRow(1, 1, new(outward, 1), new(idle, 1), new(inward, 1));
        program.AddRow(0, 0, new(In, 1), new(inward, -mostIn));
        program.AddRow(0, 0, new(Out, 1), new(outward, -mostOut));
    }

    // What all else on the island can ask of the asset. Lines within the island cancel in the sum of its balances.
    private (double Least, double Most) RangeOfNeed(BlockBuilder block, int firstEntry)
    {
        var islandOf = block.Case.Power.Network.IslandOf;
        var island = islandOf[block.Case.Power.IndexOf(Asset.Bus)];
        var rows = Enumerable
            .Range(0, islandOf.Length)
            .Where(bus => islandOf[bus] == island)
            .Select(block.BusRow)
            .ToHashSet();
        var injections = new Dictionary<int, double>();
        foreach (var entry in block.Program.Entries[firstEntry..])
        {
            if (rows.Contains(entry.Row) && entry.Column != In && entry.Column != Out)
            {
                injections[entry.Column] = injections.GetValueOrDefault(entry.Column) + entry.Value;
            }
        }

        var least = rows.Sum(row => block.Program.Rows[row].Lower);
        var most = least;
        foreach (var (index, factor) in injections.Where(injection => injection.Value != 0))
        {
            var column = block.Program.Columns[index];
            least -= Math.Max(factor * column.Lower, factor * column.Upper);
            most -= Math.Min(factor * column.Lower, factor * column.Upper);
        }

        return (least, most);
    }
}

namespace IesActors.Studies.Sizing;

/// <summary>Follows a figure along one number of the case, and finds where it breaks even.</summary>
internal sealed class Sweep(
    SweepSettings settings,
    Axis axis,
    double[] design,
    Func<string, DesignOrder, Task<Evaluation[]>> evaluate
)
{
    public async Task AddTo(Summary summary, SmallTable table, string figure)
    {
        double[] values = axis.IsDiscrete
            ? [.. Enumerable.Range(0, (int)axis.Count).Select(i => axis.At(i))]
            : [.. Enumerable.Range(0, settings.Points).Select(i => axis.AtPosition(i / (settings.Points - 1.0)))];
        var excess = await Excess(values);
        table.Rows.AddRange(
            values.Zip(excess, (value, above) =>
                new TableRow([settings.Name, axis.Key, figure], [value, above + settings.BreakEven, settings.BreakEven])
            )
        );

        // A discrete number breaks even at its first value past the crossing.
        var crossing = Enumerable.Range(1, values.Length - 1).FirstOrDefault(i => excess[i - 1] * excess[i] <= 0, -1);
        summary[$"sweeps.{settings.Name}.break_even{axis.Key[axis.Path.Length..]}"] =
            crossing < 0 ? double.NaN
            : excess[crossing - 1] == 0 ? values[crossing - 1]
            : axis.IsDiscrete ? values[crossing]
            : await Root((values[crossing - 1], excess[crossing - 1]), (values[crossing], excess[crossing]));
        if (crossing < 0)
        {
            summary.Warnings.Add(
                $"Sweep {settings.Name}: {figure} does not cross {settings.BreakEven} within the range. Widen it to find the break-even point."
            );
        }
    }

    private async Task<double[]> Excess(params double[] values) =>
        Array.ConvertAll(
            await evaluate("sweep", new([.. values.Select(value => (double[])[.. design, value])], settings.Name)),
            result => result.Figures[0] - settings.BreakEven
        );

    // The Illinois form of false position. Its function is asynchronous, which library root finders do not take.
    private async Task<double> Root((double X, double Y) kept, (double X, double Y) last)
    {
        var small = 1e-11 * Math.Abs(kept.Y - last.Y);
        for (
            var i = 0;
            i < 100 && Math.Abs(last.Y) > small && Math.Abs(last.X - kept.X) > 1e-10 * (axis.To - axis.From);
            i++
        )
        {
            var x = last.X - (last.Y * (last.X - kept.X) / (last.Y - kept.Y));
            var y = (await Excess(x))[0];
            (kept, last) = (y * last.Y < 0 ? last : (kept.X, kept.Y / 2), (x, y));
        }

        return double.IsNaN(last.Y) ? double.NaN : last.X;
    }
}

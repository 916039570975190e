namespace IesActors.Reports.Sections;

internal static class SearchCharts
{
    private const int MostDots = 4000;

    public static IEnumerable<Chart> Designs(RunFiles files)
    {
        var (header, texts) = (files.Header("candidates"), files.Summary.Texts);
        string[] axes =
        [
            .. header.SkipWhile(column => column != "cause").Skip(1).TakeWhile(column => column != "objective"),
        ];
        var (all, direction) = (
            new List<(double[] Design, double Objective, bool Feasible)>(),
            texts.ContainsKey("maximize") ? -1 : 1
        );
        files.Scan("candidates", row =>
        {
            var design = new double[axes.Length];
            for (var i = 0; i < axes.Length; i++)
            {
                design[i] = row.Number(axes[i]);
            }

            all.Add((design, row.Number("objective"), row.Text("status") is "ok"));
        });

        // Of many designs it shows an even sample, and always the best.
        var stride = (all.Count / MostDots) + 1;
        var shown = all.Where((_, i) => i % stride == 0)
            .Concat(all.Where(dot => dot.Feasible).OrderBy(dot => direction * dot.Objective).Take(stride > 1 ? 200 : 0))
            .ToList();
        return axes.Take(all.Count > 1 ? 8 : 0)
            .Select(
                (axis, i) =>
                    new Chart(
                        $"Objective over {axis}",
                        ChartKind.Scatter,
                        axis,
                        texts.GetValueOrDefault("maximize") ?? texts.GetValueOrDefault("minimize", ""),
                        [
                            .. shown
                                .GroupBy(dot => dot.Feasible)
                                .OrderBy(dots => !dots.Key)
                                .Select(dots => new ChartSeries(
                                    dots.Key ? "feasible" : "infeasible",
                                    [.. dots.Select(dot => dot.Objective)],
                                    X: [.. dots.Select(dot => dot.Design[i])]
                                )),
                        ]
                    )
                    {
                        Markers = [new("best", files.Summary.Numbers.GetValueOrDefault($"best.{axis}", double.NaN))],
                        Note = stride > 1 ? $"{shown.Count:N0} of {all.Count:N0} candidates." : null,
                    }
            );
    }

    public static IEnumerable<Chart> CashFlows(RunFiles files) =>
        files
            .Rows("cash_flow")
            .GroupBy(row => row["venture"])
            .Take(8)
            .Select(years => new Chart(
                $"Cash flow of {years.Key}",
                ChartKind.Bar,
                "year",
                "$",
                [
                    new("net", RunFiles.Numbers(years, "net")),
                    new("cumulative, discounted", RunFiles.Numbers(years, "cumulative_discounted"), Unstacked: true),
                ]
            )
            {
                Categories = [.. years.Select(row => row["year"])],
            });

    public static IEnumerable<Chart> Sweeps(RunFiles files) =>
        files
            .Rows("sweeps")
            .GroupBy(row => row["sweep"])
            .Select(points => new Chart(
                $"Sweep: {points.Key}",
                ChartKind.Line,
                points.First()["varied"],
                points.First()["figure"],
                [
                    new("figure", RunFiles.Numbers(points, "y")),
                    new("break-even level", RunFiles.Numbers(points, "break_even_y")),
                ]
            )
            {
                X = RunFiles.Numbers(points, "x"),
                Markers =
                [
                    .. files
                        .Summary.Numbers.Where(entry =>
                            entry.Key.StartsWith($"sweeps.{points.Key}.", StringComparison.Ordinal)
                        )
                        .Select(entry => new Marker($"break-even {entry.Value:G5}", entry.Value)),
                ],
            });
}

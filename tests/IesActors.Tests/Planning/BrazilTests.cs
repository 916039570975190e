using System.Text;

namespace IesActors.Tests.Planning;

/// <summary>The four subsystems of Shapiro, Tekaya, da Costa and Soares (2013), as an ordinary case.</summary>
public class BrazilTests
{
    // The benchmark prices a MW-month, so prices are divided by the month's hours.
    private const double Hours = 730;
    private const double MonthOfFlow = Hours * 3600;

    [Theory]
    [InlineData("hydro_2019-10-08", 782_309.06)]
    [InlineData("hydro", 767_743.25)]
    public void ThreeStagesCostTheKnownOptimum(string start, double optimum)
    {
        using var scratch = new Scratch();
        var hydro = Table(start);
        var history = Enumerable.Range(0, 4).Select(i => Table($"hist_{i}")).ToList();
        var years = Enumerable
            .Range(0, history[0].Length)
            .Where(y => history.All(region => !double.IsNaN(region[y][1])))
            .ToList();

        // Year 0 holds the first stage's known inflow.
        var rows = years
            .SelectMany(y =>
                Enumerable
                    .Range(1, 3)
                    .Select(stage =>
                        $"{history[0][y][0]},{stage},{string.Join(',', history.Select(region => region[y][stage]))}"
                    )
            )
            .Concat(
                Enumerable
                    .Range(1, 3)
                    .Select(stage => $"0,{stage},{string.Join(',', hydro[4..8].Select(row => row[2]))}")
            );
        scratch.Write("inflows.csv", string.Join('\n', rows.Prepend("year,stage,s0,s1,s2,s3")));
        var path = scratch.Write("case.yaml", Yaml(hydro, years.Select(y => history[0][y][0])));

        Child.Ies("plan", path, "--method", "sddp", "--out", scratch["out"]).Exits(0);
        Near.Equal(
            [optimum, optimum],
            [ResultFiles.Figure(scratch["out"], "lower_bound"), ResultFiles.Figure(scratch["out"], "total_cost")],
            1e-6
        );
    }

    private static double[][] Table(string name) =>
        [
            .. File.ReadAllLines(Places.Reference($"data/hydro/brazil/{name}.csv"))
                .Skip(1)
                .Select(line =>
                    Array.ConvertAll(line.Split(',', ';'), cell =>
                        double.TryParse(cell, out var value) ? value : double.NaN
                    )
                ),
        ];

    private static string Yaml(double[][] hydro, IEnumerable<double> years)
    {
        var (limits, costs, demand, regions) = (
            Table("exchange"),
            Table("exchange_cost"),
            Table("demand"),
            Enumerable.Range(0, 4).ToList()
        );
        var links =
            from a in Enumerable.Range(0, 5)
            from b in Enumerable.Range(0, 5)
            where limits[a][b + 1] > 0 && a != b
            select $"l{a}{b}: {{from: b{a}, to: b{b}, capacity: {limits[a][b + 1]} MW, cost: {costs[a][b + 1] / Hours} $/MWh}}";
        var tiers = Table("deficit").Select(tier => $"{{share: {tier[2]}, cost: {tier[1] / Hours} $/MWh}}");
        var yaml = new StringBuilder(
            $$"""
            format: 1
            plan: {stages: 3, blocks: [{{Hours}} h], discount_rate: {{Math.Pow(0.9906, -12) - 1}} }
            power: {buses: [b0, b1, b2, b3, b4], links: { {{string.Join(
                ", ",
                links
            )}} }, shortage_tiers: [{{string.Join(", ", tiers)}}]}
            uncertainty:
              history: {applies_to: [{{string.Join(
                ", ",
                regions.Select(i => $"assets.lake{i}.inflow")
            )}}], per: stage, from_stage: 2, years: [{{string.Join(", ", years)}}]}
            assets:

            """
        );
        foreach (var i in regions)
        {
            yaml.AppendLine(
                    $"  load{i}: {{type: load, bus: b{i}, demand: {Cases.Values("MW", demand[..3].Select(month => month[i + 1]))}}}"
                )
                .AppendLine(
                    $"  hydro{i}: {{type: hydro, bus: b{i}, reservoir: lake{i}, capacity: {hydro[8 + i][1]} MW, production_ratio: 1 MW/(m3/s)}}"
                )
                .Append(
                    $"  lake{i}: {{type: reservoir, max_volume: {hydro[i][1] * MonthOfFlow} m3, initial_volume: {hydro[i][2] * MonthOfFlow} m3, spill_cost: {0.001 / MonthOfFlow} $/m3, "
                )
                .AppendLine($"inflow: {{file: inflows.csv, column: s{i}, unit: m3/s, where: {{year: 0}}}}}}")
                .AppendJoin(
                    "",
                    Table($"thermal_{i}")
                        .Select(unit =>
                            $"  t{i}_{unit[0]}: {{type: thermal, bus: b{i}, min_output: {unit[1]} MW, capacity: {unit[2]} MW, cost: {unit[3] / Hours} $/MWh}}\n"
                        )
                );
        }

        return yaml.ToString();
    }
}

using IesActors.Input.Files;
using IesActors.Model.Grids;
using IesActors.Networks.Optimal;

namespace IesActors.Tests.Flows;

/// <summary>Optimal flows of public networks. The acceptance case holds the AC optima of PGLib-OPF.</summary>
public class PublishedOptimaTests
{
    [Theory]
    [InlineData("case5_pjm")]
    [InlineData("case30_ieee")]
    [InlineData("case118_ieee")]
    public void TheDcOptimumIsMatpowers(string name)
    {
        var stem = Places.Reference($"data/power/pglib_opf_{name}");
        double[] Expected(string table, string column) =>
            [.. ResultFiles.Rows($"{stem}.{table}.csv").Select(row => row.Number(column))];
        using var run = new Flowed($"{stem}.m", "--optimal --dc");
        Near.Equal(Expected("dcopf", "objective_usd_per_h")[0], run["cost_per_h"], 1e-8);
        Near.Equal(Expected("dcopf", "price_usd_per_mwh"), run.Column("buses", "price_per_mwh"), 1e-6);
        Near.Equal(Expected("dcopf.gen", "p_mw"), run.Column("generators", "p_mw"), 1e-5);
        Near.Equal(Expected("dcopf.branch", "p_from_mw"), run.Column("branches", "p_from_mw"), 1e-5);
        Near.Equal(Expected("dcopf.branch", "shadow_price_usd_per_mwh"), run.Column("branches", "value_per_mwh"), 1e-6);
    }

    [Theory]
    [InlineData("--optimal --dc", 225806.07)]
    [InlineData("--optimal", 231536.19)]
    public void RtsGmlcCostsWhatMatpowerPrints(string flags, double cost)
    {
        using var run = new Flowed(Places.Reference("data/rts-gmlc/matpower/RTS_GMLC.m"), flags);
        Assert.Equal(cost, run["cost_per_h"], tolerance: 0.01);
    }

    // The envelope theorem: scaling all demand changes the least cost by what that demand pays at its prices.
    [Fact]
    public void AcPricesAreTheSlopesOfTheLeastCost()
    {
        var path = Places.Reference("data/power/pglib_opf_case30_ieee.m");
        double CostAt(double scale)
        {
            using var scaled = new Flowed($"format: 1\npower: {{file: '{path}', load_scale: {scale}}}", "--optimal");
            return scaled["cost_per_h"];
        }

        using var run = new Flowed(path, "--optimal");
        var paid = Read(path)
            .Demand.Zip(run.Rows("buses"), (demand, bus) =>
                (demand.Real * bus.Number("price_per_mwh")) + (demand.Imaginary * bus.Number("price_per_mvarh"))
            );
        Near.Equal((CostAt(1.0005) - CostAt(0.9995)) / 0.001, paid.Sum(), 1e-5);
    }

    [Fact]
    public void TheCheckRefusesWhatTheExactFlowDoesNotBearOut()
    {
        var problem = new MatpowerProblem(
            Read(Places.Reference("data/power/pglib_opf_case5_pjm.m")),
            isDc: false,
            loadScale: 1
        ).Problem;
        var optimum = new OptimalPowerFlow(problem, TestContext.Current.CancellationToken).Solve();
        string Refusal(FlowProblem changed) =>
            Assert.Throws<NoSolutionException>(() => OptimumCheck.Confirm(changed, optimum)).Message;
        Assert.Contains(
            "unplanned power",
            Refusal(problem with { Demand = [.. problem.Demand.Select(demand => demand + 0.01)] })
        );
        Assert.Contains(
            "flow of branch 6",
            Refusal(
                problem with
                {
                    Limits = [.. problem.Limits.Select(limit => limit with { Rating = 0.999 * limit.Rating })],
                }
            )
        );
        Assert.Contains(
            "angle across",
            Refusal(problem with { Limits = [.. problem.Limits.Select(limit => limit with { MostAngle = 0 })] })
        );
    }

    private static MatpowerCase Read(string path) => MatpowerCase.Of(DiskFiles.Read(path, new Location(path)));
}

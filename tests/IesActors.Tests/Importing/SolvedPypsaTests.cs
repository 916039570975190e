using IesActors.Studies.Sizing;
using IesActors.Studies.Sizing.Optimal;

namespace IesActors.Tests.Importing;

/// <summary>The results that PyPSA's own tests store with two networks.</summary>
public sealed class SolvedPypsaTests
{
    [Theory]
    [InlineData("ac-dc-meshed", -3_474_256.04055, 2178.2918)]
    [InlineData("storage-hvdc", 14_670_508.8254, 394.4659)]
    public void TheCostAndTheCarbonPriceAreTheStoredOnes(string name, double objective, double carbonPrice)
    {
        var summary = Sizer.RunLocally(CaseSource.Open(Places.Reference($"data/pypsa/solved/{name}")));
        Assert.Equal(objective, summary["pypsa.objective"], 0.01);
        Assert.Equal(carbonPrice, summary["carbon.price_per_t"], 1e-3);
    }

    [Theory]
    [InlineData("ac-dc-meshed")]
    [InlineData("storage-hvdc")]
    public void TheDispatchAndThePricesAreTheStoredOnes(string name)
    {
        var folder = Places.Reference($"data/pypsa/solved/{name}");
        var expansion = OptimalSizer.ProgramOf(new SizingProblem(CaseSource.Open(folder), 0), seed: 1);
        var solution = WholeSolve.Of(expansion.Program, 0, TestContext.Current.CancellationToken);
        var operation = expansion.Operations[0];
        var window = operation.Window;

        // The run comes last in the program, but for a row for each size.
        var values = solution.Values[^window.Program.Columns.Length..];
        var duals = solution.Duals[^(window.Program.Rows.Length + expansion.Multiples.Length)..];
        void Compare(string file, Func<int, string, double> found)
        {
            foreach (var (step, row) in ResultFiles.Rows(Path.Combine(folder, file)).Index())
            {
                Assert.All(row.Keys.Skip(1), column => Assert.Equal(row.Number(column), found(step, column), 1e-3));
            }
        }

        Compare("generators-p.csv", (step, plant) =>
            window.Periods[step].Variable(window.Case.IndexOf(plant), "output").At(values)
        );
        Compare("buses-marginal_price.csv", (step, bus) =>
            duals[window.Periods[step].Bus(bus).Row] / (operation.PerYear * window.Case.StepHours)
        );
    }
}

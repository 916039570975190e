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
                var unique = row.Keys.Skip(1).Where(column => IsUnique(name, file, column, step));
                Assert.All(unique, column => Assert.Equal(row.Number(column), found(step, column), 1e-3));
            }
        }

        double Value(int step, string asset, string variable) =>
            window.Periods[step].Variable(window.Case.IndexOf(asset), variable).At(values);

        Compare("generators-p.csv", (step, plant) => Value(step, plant, "output"));
        Compare("buses-marginal_price.csv", (step, bus) =>
            duals[window.Periods[step].Bus(bus).Row] / (operation.PerYear * window.Case.StepHours)
        );
        var lines = window.Case.Power.Network.Branches.Select(branch => branch.Name).ToList();
        Compare("lines-p0.csv", (step, line) => values[window.Periods[step].Lines.DcLineColumn(lines.IndexOf(line))]);
        Compare("links-p0.csv", (step, link) => Value(step, link, "flow"));
        if (name == "storage-hvdc")
        {
            Compare("storage_units-p.csv", (step, unit) =>
                Value(step, unit, "discharge") - Value(step, unit, "charge")
            );
            Compare("storage_units-state_of_charge.csv", (step, unit) =>
                window.Stores[unit].LevelBefore(step + 1, values)
            );
        }
    }

    // In storage-hvdc, two units can swap their charging at no cost, and power can circle through the two links. The steps are those
    // in which a value varies over the optimal solutions of PyPSA's own program.
    private static bool IsUnique(string network, string file, string column, int step) =>
        network != "storage-hvdc"
        || (file, column) switch
        {
            ("lines-p0.csv", "3" or "4" or "5") => step is not (3 or 5 or 7 or 8),
            ("lines-p0.csv" or "links-p0.csv", _) => step is not (7 or 8),
            (_, "Storage 4" or "Storage 5") => step is < 3 or > 7,
            _ => true,
        };
}

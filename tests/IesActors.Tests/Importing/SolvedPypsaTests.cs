using IesActors.Studies.Sizing;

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
        var table = Sizer.RunLocally(CaseSource.Open(folder)).Tables.Single(table => table.File == "operation.csv");
        double Found(int step, string start, string end) =>
            table.Rows[step].Values[
                Array.FindIndex(table.Columns, column =>
                    column.StartsWith(start, StringComparison.Ordinal) && column.EndsWith(end, StringComparison.Ordinal)
                ) - 1
            ];

        void Compare(string file, Func<int, string, double> found)
        {
            foreach (var (step, row) in ResultFiles.Rows(Path.Combine(folder, file)).Index())
            {
                var unique = row.Keys.Skip(1).Where(column => IsUnique(name, file, column, step));
                Assert.All(unique, column => Assert.Equal(row.Number(column), found(step, column), 1e-3));
            }
        }

        Compare("generators-p.csv", (step, plant) => Found(step, $"assets.{plant}.", ".power_mw"));
        Compare("buses-marginal_price.csv", (step, bus) => Found(step, $"buses.{bus}.", ".price_per_mwh"));
        Compare("lines-p0.csv", (step, line) => Found(step, $"lines.{line}.", ".flow_mw"));
        var firstBus = ResultFiles
            .Rows(Path.Combine(folder, "links.csv"))
            .ToDictionary(link => link["name"], link => link["bus0"]);
        Compare("links-p0.csv", (step, link) => -Found(step, $"assets.{link}.{firstBus[link]}.", ".power_mw"));
        if (name == "storage-hvdc")
        {
            Compare("storage_units-p.csv", (step, unit) => Found(step, $"assets.{unit}.", ".power_mw"));
            Compare("storage_units-state_of_charge.csv", (step, unit) => Found(step, $"stores.{unit}.", ".level_mwh"));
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

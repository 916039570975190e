using IesActors.Studies.Economics;
using IesActors.Studies.Sizing;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Batteries;

/// <summary>Each MWh that the battery holds earns 100 $ a day, up to the load of 10 MWh. So 10 MWh earn 365,000 $ a year, in 365 cycles.</summary>
public class FadeTests
{
    private const double New = 365_000;
    private const string Cells = "cells: {cost: 50 $/kWh, life: 4 a, interest: 0 %}";
    private const string Inverter = "inverter: {cost: 10 $/kW, life: 4 a, interest: 0 %}";

    // It loses 5 % a year, so the years have 97.5, 92.5, 87.5 and 82.5 % of the capacity. Its life ends before it is worn out.
    [Fact]
    public void AgeLowersEachYearsMargin()
    {
        var summary = Appraise(Trader("calendar: 5 %/a, end_of_life: 50 %"));
        Near.Equal([0, 0.975 * New, 0.925 * New, 0.875 * New, 0.825 * New], Column(summary, "margin"));
        Near.Equal(
            [New, 0.8 * New, 4, (3.6 * New) - 600_000, 1 + ((600_000 - (0.975 * New)) / (0.925 * New))],
            Figures(summary, "annual_margin", "worn_annual_margin", "service_life_years", "npv", "simple_payback_years")
        );
        Near.Equal(summary["economics.npv"], summary["economics.lifetime_profit"]);
        var rate = summary["economics.irr"];
        Near.Equal(0, Column(summary, "net").Select((net, year) => net / Math.Pow(1 + rate, year)).Sum(), 1e-4);
        Assert.Empty(summary.Warnings);
    }

    // Age takes 4 % a year and cycles 20 % × 365 / 1825 = 4 %, so 20 % are gone after 2.5 years. The third year has half a year at a mean
    // of 82 % and half at 98 %. One year of the second cells' 2.5 is left at the end, and the inverter is bought once.
    [Fact]
    public void WornCellsAreBoughtAgain()
    {
        var summary = Appraise(Trader("calendar: 4 %/a, cycle_life: 1825"));
        Near.Equal([365, 2.5], Figures(summary, "cycles_per_year", "service_life_years"));
        Near.Equal([0, 0.96 * New, 0.88 * New, 0.9 * New, 0.92 * New], Column(summary, "margin"));
        Near.Equal([-600_000, 0, 0, -500_000, 0], Column(summary, "purchases"));
        Near.Equal((3.66 * New) - 1_100_000 + 200_000, summary["economics.npv"]);
        Assert.Contains("wears out after 2.5 years", Assert.Single(summary.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ABatteryWithCapacityToSpareLosesNoMargin()
    {
        var summary = Appraise(Trader("calendar: 5 %/a", capacity: 20));
        Near.Equal([182.5, New], Figures(summary, "cycles_per_year", "worn_annual_margin"));
    }

    // With a forecast, the later steps of a window come from another reading of the case, in which it must have faded too.
    [Fact]
    public void TheFadedBatteryIsAlsoTheOneExpected()
    {
        var yaml = Trader("calendar: 5 %/a")
            .Replace(
                Prices(10, 110),
                "{file: p.csv, column: real, unit: $/MWh, forecast: ahead}",
                StringComparison.Ordinal
            );
        var run = new Simulated(yaml, Cases.File("p.csv", "real,ahead\n10,10\n110,90\n"));
        var faded = run.Case.WithAsset("ess", asset => ((Model.Assets.Batteries.Battery)asset).FadedTo(0.8));
        Near.Equal(8, faded.Foresight.ExpectedAt(0, null).Store("ess").Max.Max);
        var summary = Appraisal.AddTo(run.Summary, run.Case, TestContext.Current.CancellationToken);
        Near.Equal(0.8 * New, summary["assets.ess.worn_annual_margin"]);
    }

    // 12.5 MWh still hold 10 when they are worn. Their last 2.5 cost 125,000 $, and save 10 % of four years' margin, or 146,000 $.
    [Theory]
    [InlineData("economics.npv", 12.5, 0)]
    [InlineData("economics.annual_system_profit", 10, 1)]
    public void SizingSeesFadeByNetPresentValueAndOtherwiseSaysSo(string figure, double best, int warnings)
    {
        var summary = Sizer.RunLocally(
            Cases.Source(
                Trader("calendar: 5 %/a")
                    + $"\nsize: {{maximize: {figure}, vary: {{assets.ess.capacity: {{from: 0 MWh, to: 15 MWh, step: 2.5 MWh}}}}}}"
            )
        );
        Near.Equal(best, summary["best.assets.ess.capacity_mwh"]);
        Assert.Equal(warnings, summary.Warnings.Count(text => text.Contains("as new", StringComparison.Ordinal)));
    }

    [Fact]
    public void ABatteryThatWearsOutAtOnceIsNotValued()
    {
        var summary = Appraise(Trader("cycle_life: 1"));
        Assert.True(double.IsNaN(summary["economics.npv"]));
        Assert.Contains("wears out within 1 days", Assert.Single(summary.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("calendar: 1 %/a", "", "This has no effect without an 'investment'")]
    [InlineData("end_of_life: 70 %", Cells, "'calendar' is missing")]
    [InlineData("calendar: 1 %", Cells, "such as 1 %/a")]
    [InlineData("cycle_life: 9, end_of_life: 100 %", Cells, "It must be below 100 %")]
    [InlineData("cycle_life: 9, item: cell", Cells, "no item 'cell'")]
    [InlineData("cycle_life: 9", $"{Cells}, more_{Cells}", "Say with 'item' which part")]
    public void AFadeThatCannotBeAppliedIsRefused(string fade, string items, string message) =>
        Assert.Contains(
            message,
            Assert.Single(Cases.Problems(Trader(fade, items: items))).ToString(),
            StringComparison.Ordinal
        );

    private static string Trader(string fade, double capacity = 10, string items = $"{Cells}, {Inverter}") =>
        Yaml(
            2,
            $$"""
            town: {type: load, bus: b, demand: {{Megawatts(0, 10.0 / 12)}} }
            grid: {type: grid, bus: b, price: {{Prices(10, 110)}}, max_export: 0 MW}
            ess: {type: battery, bus: b, power: 10 MW, capacity: {{capacity}} MWh, fade: { {{fade}} }, investment: { {{items}} } }
            """,
            step: "12 h"
        );

    private static Summary Appraise(string yaml)
    {
        var run = new Simulated(yaml);
        return Appraisal.AddTo(run.Summary, run.Case, TestContext.Current.CancellationToken);
    }

    private static double[] Figures(Summary summary, params string[] keys) =>
        Array.ConvertAll(keys, key => summary[$"assets.ess.{key}"]);

    private static double[] Column(Summary summary, string name)
    {
        var table = summary.Tables.Find(table => table.File == "cash_flow.csv");
        return [.. table.Rows.Select(row => row.Values[Array.IndexOf(table.Columns, name) - 1])];
    }
}

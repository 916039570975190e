using IesActors.Tests.Importing;

namespace IesActors.Tests.Schedules;

/// <summary>A checker that passes a broken schedule proves nothing.</summary>
public class CheckerTests
{
    private static readonly string Instance = File.ReadAllText(SyntheticFiles.Pglib);
    private static readonly Lazy<Simulated> RtsRun = new(() => new(SyntheticFiles.Load(SyntheticFiles.Rts)));

    [Fact]
    public void AScheduleMadeByHandPasses() => PglibChecker.Check(Instance, ByHand()).AssertValid();

    [Theory]
    [InlineData("\"demand\": [120", "\"demand\": [121", "balance")]
    [InlineData("\"reserves\": [10", "\"reserves\": [11", "reserve")]
    [InlineData("\"power_output_maximum\": 150", "\"power_output_maximum\": 149", "maximum output")]
    [InlineData("\"power_output_maximum\": 80", "\"power_output_maximum\": 49", "maximum output")]
    [InlineData("\"power_output_minimum\": 50", "\"power_output_minimum\": 51", "minimum output")]
    [InlineData("\"ramp_startup_limit\": 40", "\"ramp_startup_limit\": 39", "start limit")]
    [InlineData("\"ramp_up_limit\": 100", "\"ramp_up_limit\": 69", "ramp up")]
    [InlineData("\"ramp_up_limit\": 60", "\"ramp_up_limit\": 19", "ramp up")]
    [InlineData("\"ramp_down_limit\": 100", "\"ramp_down_limit\": 99", "ramp down")]
    [InlineData("\"power_output_t0\": 80", "\"power_output_t0\": 181", "ramp down")]
    [InlineData("\"time_down_minimum\": 1", "\"time_down_minimum\": 5", "minimum time off")]
    [InlineData("\"peaker\", \"must_run\": 0", "\"peaker\", \"must_run\": 1", "must run")]
    [InlineData("[10, 0, 0, 0]", "[10, 0, 0, 41]", "renewable output")]
    [InlineData("[30, 0, 0, 60.5]", "[29, 0, 0, 60.5]", "renewable output")]
    [InlineData("\"cost\": 2000", "\"cost\": 2001", "cost")]
    [InlineData("\"lag\": 4", "\"lag\": 5", "cost")]
    [InlineData("\"time_down_t0\": 3", "\"time_down_t0\": 2", "cost")]
    public void AnotherInstanceShowsTheRuleThatItBreaks(string piece, string replacement, string rule) =>
        Assert.Equal([rule], PglibChecker.Check(Instance.Changed(piece, replacement), ByHand()).BrokenRules);

    [Fact]
    public void AnEarlyStopBreaksTheMinimumTimeAndTheStopLimit()
    {
        var schedule = ByHand();
        schedule["thermal", "peaker", "on"][3] = 0;
        schedule["thermal", "peaker", "output_mw"][3] = 0;
        schedule["renewable", "wind", "output_mw"][3] = 60;
        schedule["reserve_holders", "peaker/spinning", "held_mw"][3] = 0;
        schedule["reserve_holders", "base/spinning", "held_mw"][3] = 10;
        schedule.TotalCost -= 1000;
        Assert.Equal(["minimum time on", "stop limit"], PglibChecker.Check(Instance, schedule).BrokenRules);
    }

    [Fact]
    public void AUnitThatWasAboveItsStopLimitCannotBeOffInTheFirstHour()
    {
        var schedule = ByHand();
        schedule["thermal", "base", "on"][0] = 0;
        Assert.Contains("stop limit", PglibChecker.Check(Instance, schedule).BrokenRules);
    }

    [Theory]
    [InlineData("thermal", "11_STEAM_1", "on", 0.5, "on or off")]
    [InlineData("thermal", "11_STEAM_1", "on", 0, "minimum time off")]
    [InlineData("thermal", "11_STEAM_1", "output_mw", 161, "maximum output")]
    [InlineData("thermal", "11_STEAM_1", "output_mw", 161, "cost")]
    [InlineData("renewable", "11_HYDRO_1", "output_mw", 10, "renewable output")]
    [InlineData("renewable", "11_HYDRO_1", "output_mw", 10, "balance")]
    [InlineData("wind_farm", "22_WIND_1", "output_mw", 200, "line limit")]
    [InlineData("branches", "L2", "p_from_mw", 1.234, "flow")]
    [InlineData("links", "D1", "flow_mw", 31, "link limit")]
    [InlineData("battery", "21_STORAGE_1", "level_mwh", 1.234, "store")]
    public void AChangeAtTheBorderOfAWindowIsFound(string table, string label, string column, double value, string rule)
    {
        var schedule = RtsRun.Value.Schedule();
        RtsChecker.Check(SyntheticFiles.Rts, schedule).AssertValid();
        schedule[table, label, column][12] = value;
        Assert.Contains(rule, RtsChecker.Check(SyntheticFiles.Rts, schedule).BrokenRules);
    }

    [Theory]
    [InlineData("600,4.5,1", "600,4.6,1")]
    [InlineData("600,4.5,1", "600,4.5,2")]
    [InlineData("600,4.5,1", "6,4.5,1")]
    [InlineData("(Coal,Oil CT)", "(Hydro)")]
    public void AReserveCountsOnlyWhereItIsEligible(string piece, string replacement)
    {
        using var scratch = new Scratch();
        var folder = scratch.CopyRts("reserves.csv", text => text.Changed(piece, replacement));
        Assert.Equal(["reserve"], RtsChecker.Check(folder, RtsRun.Value.Schedule()).BrokenRules);
    }

    // The reference's least cost without security is below that with it, so this schedule cannot be secure.
    [Fact]
    public void TheReferenceCaseShowsOutagesGasAndCosts()
    {
        var path = Places.Reference("cases/commitment/case.yaml");
        var schedule = new Simulated(SyntheticFiles.Load(path, "dispatch.gap=1 %")).Schedule();
        Assert.Equal(["outage"], CaseChecker.Check(path, schedule, isSecure: true).BrokenRules);
        schedule["gas_supply", "lng", "supply_m3_h"][5] += 1000;
        Assert.Equal(["gas balance", "cost"], CaseChecker.Check(path, schedule, isSecure: false).BrokenRules);
    }

    // The optimum of the synthetic instance, which PglibUcTests derives.
    private static WrittenSchedule ByHand() =>
        new(
            (_, label, column) =>
                (label, column) switch
                {
                    ("peaker", "on") => [0, 1, 1, 1],
                    (_, "on") => [1, 1, 1, 1],
                    ("base", _) => [80, 150, 150, 50],
                    ("peaker", _) => [0, 30, 40, 20],
                    ("steady", _) => [10, 10, 10, 10],
                    ("wind", _) => [30, 0, 0, 40],
                    ("base/spinning", _) => [10, 0, 0, 0],
                    _ => [0, 10, 10, 10],
                }
        )
        {
            TotalCost = 15_000,
            Holders = [("base", "spinning"), ("peaker", "spinning")],
        };
}

using IesActors.Model.Assets.Batteries;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.ThermalPlants;
using IesActors.Tests.Schedules;

namespace IesActors.Tests.Importing;

public sealed class RtsGmlcTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // 40 MW × 12 MMBTU/MWh, then 40 MW × 8 and 80 MW × 9, at 2 $/MMBTU and 1.5 $/MWh.
    [Theory]
    [InlineData(40, (480 * 2) + 60)]
    [InlineData(80, (800 * 2) + 120)]
    [InlineData(160, (1520 * 2) + 240)]
    public void HeatRatesBecomeCosts(double output, double cost)
    {
        var coal = (ThermalPlant)SyntheticFiles.Load(SyntheticFiles.Rts).Asset("11_STEAM_1");
        Near.Equal(cost, coal.Commitment.NoLoadCost[0] + coal.HourlyCost(0, output));
    }

    [Fact]
    public void UnitsKeepTheirLimits()
    {
        var system = SyntheticFiles.Load(SyntheticFiles.Rts);
        var coal = (ThermalPlant)system.Asset("11_STEAM_1");
        Assert.Equal((45, "Coal", 50), (coal.RampUp, coal.Group, coal.Commitment.StopCost));
        Near.Equal(
            [1100, 1500, 1500, 1900],
            [.. new double[] { 5, 6, 11, 12 }.Select(coal.Commitment.CostOfStartAfter)]
        );
        Near.Equal(200 * 0.45359237 * 9.5 / 1000, coal.Emissions);
        var battery = (Battery)system.Asset("21_STORAGE_1");
        Near.Equal(
            [40, 10, 8, 10, 0.81],
            [
                battery.MaxEnergy,
                battery.InitialEnergy,
                battery.MaxCharge,
                battery.MaxDischarge,
                battery.ChargeEfficiency * battery.DischargeEfficiency,
            ]
        );
        Assert.Equal((48, 24, 12), (system.Horizon.Periods, system.Dispatch.Window, system.Dispatch.CommitHours));
    }

    // The second day's second hour: 2 + 2 × 0.5 MW in the file of days, and a quarter of area 1's 98.2 MW.
    [Fact]
    public void TimeSelectsAPartInUtc()
    {
        var system = SyntheticFiles.Load(SyntheticFiles.Rts, "time.start=2021-03-02T03:00+02:00", "time.steps=2");
        Near.Equal(3, system.Reserves.Single(reserve => reserve.Name == "Reg_Down").Amount[0]);
        Near.Equal(98.2 / 4, ((Load)system.Asset("load_11")).Demand[0]);
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/SourceData")]
    [InlineData("/..")]
    public void TheFoldersAboveAndBelowWillDo(string suffix) =>
        Assert.Equal(11, SyntheticFiles.Load(SyntheticFiles.Rts + suffix).Assets.Count);

    [Fact]
    public void ATableThatASpreadsheetHasSavedIsTheSame()
    {
        var saved =
            "\uFEFFBuses\r\nBus ID;Bus Name;MW Load;Area\r\n11;Mill;7,5;1.0\r\n12.0;Town;22,5;1\r\n21;Port;50;2\r\n22;Dunes;0;2\r\nTotal;;80;\r\n";
        var system = SyntheticFiles.Load(
            _scratch.CopyRts("bus.csv", _ => saved),
            "time.start=2021-03-02T01:00",
            "time.steps=1"
        );
        Near.Equal(98.2 * 0.75, ((Load)system.Asset("load_12")).Demand[0]);
    }

    [Fact]
    public void AScheduleWithoutReservesAndStoresKeepsEveryRule()
    {
        var run = new Simulated(
            SyntheticFiles.Load(SyntheticFiles.Rts, "reserves=", "assets.22_CSP_1=", "assets.21_STORAGE_1=")
        );
        RtsChecker.Check(SyntheticFiles.Rts, run.Schedule(), "reserves", "22_CSP_1", "21_STORAGE_1").AssertValid();
        Near.Equal(24 * (10.5 + 13), run["groups.Hydro.generated_mwh"]);
    }

    [Theory]
    [InlineData("gen.csv", "12_SYNC_COND_1", "12_CONDENSER", "left out: 12_CONDENSER")]
    [InlineData("gen.csv", ",FOR,", ",Outage rate,", "gen.csv: These columns are not used: Outage rate")]
    [InlineData("storage.csv", "21_TAIL_STORAGE", "21_LOWER", "not used: 21_LOWER")]
    [InlineData("timeseries_pointers.csv", "11_HYDRO_1,PMin", "11_HYDRO_2,PMin", "not used: PMin MW of 11_HYDRO_2")]
    [InlineData("simulation_objects.csv", "(Spin_Up, Reg_Down)", "(Reg_Down)", "not held: Spin_Up_R1")]
    [InlineData("simulation_objects.csv", "(Spin_Up, Reg_Down)", "(Spin_Up, Reg_Down, Flex)", "not held: Flex")]
    [InlineData("gen.csv", "Wind,100,0,0,0,100", "Wind,100,0,0,0,1", "these units are not used: 22_WIND_1")]
    public void WhatIsNotUsedIsSaid(string file, string piece, string replacement, string warning) =>
        Assert.Contains(Load(file, piece, replacement).Warnings, given =>
            given.Contains(warning, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("gen.csv", "PMin MW", "Minimum", 1, "no column 'PMin MW'")]
    [InlineData("gen.csv", "STEAM,Coal", "STAEM,Coal", 2, "Did you mean 'STEAM'")]
    [InlineData("gen.csv", "Coal,160,40", "Coal,160,forty", 2, "'PMin MW': 'forty' is not a clear number")]
    [InlineData("gen.csv", "Coal,160,40", "Coal,160,170", 2, "above the 'PMax MW'")]
    [InlineData("gen.csv", "8000,9000", "9000,8000", 2, "'HR_incr_2': Incremental heat rates must not fall")]
    [InlineData("gen.csv", "0.25,0.5,1,NA", "25,50,100,NA", 2, "as a fraction")]
    [InlineData("gen.csv", "0.25,0.5,1,NA", "0.25,0.5,NA,NA", 2, "end at 80 MW")]
    [InlineData("gen.csv", "900,700,500", "600,700,500", 2, "less heat")]
    [InlineData("gen.csv", "21_CT_1,21", "21_CT_1,23", 3, "no bus '23'")]
    [InlineData("gen.csv", "12_CT_1", "21_CT_1", 4, "is taken at")]
    [InlineData("gen.csv", "22_WIND_1", "22_WIND_2", 7, "has no series")]
    [InlineData("gen.csv", ",8,81", ",8,0.81", 10, "in percent")]
    [InlineData("bus.csv", "22,Dunes", "21,Dunes", 5, "Line 4 has it too")]
    [InlineData("bus.csv", "Port,50", "Port,0", 4, "0 at all its buses")]
    [InlineData("branch.csv", "0.1,60", "0,60", 3, "reactance other than zero")]
    [InlineData("branch.csv", "0.1,60", "0.1,", 3, "'Cont Rating': This is blank")]
    [InlineData("reserves.csv", "(1,2)", "(1,3)", 3, "no area '3'")]
    [InlineData("storage.csv", "0.04,0.01", "0.04,0.05", 3, "above the 'Max Volume GWh'")]
    [InlineData("simulation_objects.csv", "3/2/21 12:00", "soon", 5, "is not a time")]
    [InlineData("timeseries_pointers.csv", "down.csv", "dawn.csv", 8, "Did you mean 'down.csv'")]
    [InlineData("load.csv", "2021,3,1,2,", "2021,3,1,2,x", 3, "is not a number")]
    public void AFaultNamesItsFileAndLine(string file, string piece, string replacement, int line, string message)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Load(file, piece, replacement)).Problems);
        Assert.Equal((file, line), (Path.GetFileName(problem.Where.File), problem.Where.Line));
        Assert.True(File.Exists(problem.Where.File));
        Assert.Contains(message, problem.Message);
    }

    private Case Load(string file, string piece, string replacement) =>
        SyntheticFiles.Load(_scratch.CopyRts(file, text => text.Changed(piece, replacement)));
}

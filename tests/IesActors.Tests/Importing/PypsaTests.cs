using IesActors.Studies.Sizing;
using PureHDF;

namespace IesActors.Tests.Importing;

/// <summary>
/// Two snapshots of 2 h. A line of 30 MW brings power at 10 $/MWh to a load of 20 and 70 MW, beside a plant at 50 $/MWh.
/// That costs 2 × (200 + 300 + 2000). A change is a file's name and its rows, with | between them.
/// </summary>
public sealed class PypsaTests : IDisposable
{
    private const string Plants = "generators|name,bus,p_nom,marginal_cost";
    private const string Unit = "storage_units|name,bus,p_nom,max_hours";
    private const string Line = "lines|name,bus0,bus1,x,s_nom";
    private const string Battery = Unit + ",efficiency_store|s,b,10,4,0.9";

    private static readonly string[] Network =
    [
        "snapshots|,snapshot,objective,stores,generators|0,2030-01-01 00:00:00,2,2,2|1,2030-01-01 01:00:00,2,2,2",
        "buses|name|a|b",
        Plants + "|cheap,a,100,10|dear,b,100,50",
        Line + "|tie,a,b,1,30",
        "loads|name,bus|town,b",
        "loads-p_set|,town|0,20|1,70",
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(5000)]
    // The old layout, with a weight of 3.
    [InlineData(7500, "snapshots|name,weightings|t1,3|t2,3", "loads-p_set|name,town|t1,20|t2,70")]
    // It draws 10 MW and gives 9 MW: 2 × (300 + 300 + 31 × 50). A threefold weight of costs leaves its hours alone.
    [InlineData(4300, Battery)]
    [InlineData(12_900, Battery, "snapshots|,objective,stores|0,6,2|1,6,2")]
    // It must end with 8 of its 18 MWh, which the dear plant makes up.
    [InlineData(4700, Battery, "storage_units-state_of_charge_set|,s|0,|1,8")]
    // Its 20 MWh lose nothing in the first snapshot, and 5 MWh are left in the second.
    [InlineData(4750, Unit + ",p_min_pu,standing_loss,state_of_charge_initial|s,b,10,10,0,0.5,20")]
    // At a negative cost it draws 10 MW and gives 5 MW at once: 2 × (−250 − 350 + 2000).
    [InlineData(2800, Unit + ",efficiency_store|s,a,10,0,0.5", Plants + "|cheap,a,100,-10|dear,b,100,50")]
    // 10 MWh are moved from 50 to 10 $/MWh.
    [InlineData(4600, "stores|name,bus,e_nom|s,b,10")]
    // The cheap plant gives 20 and 25 MW.
    [InlineData(5400, Plants + ",ramp_limit_up|cheap,a,100,10,0.05|dear,b,100,50,")]
    // The dear plant owes one more snapshot at 10 MW.
    [InlineData(5800, Plants + ",committable,p_min_pu,min_up_time|cheap,a,100,10,,,|dear,b,100,50,True,0.1,2")]
    [InlineData(9000, Plants + ",active|cheap,a,100,10,False|dear,b,100,50,True")]
    // At 1 t/MWh, 40 of the cheap plant's 100 MWh go to the dear one.
    [InlineData(
        6600,
        Plants + ",carrier,efficiency|cheap,a,100,10,coal,0.5|dear,b,100,50,,",
        "carriers|name,co2_emissions|coal,0.5",
        "global_constraints|name,sense,constant|cap,<=,60"
    )]
    // 25 MW of heat take 50 MW of gas and bring 20 MW of power: 2 × (400 + 400 + 300 + 1000).
    [InlineData(
        4200,
        "buses|name,carrier|a,|b,|g,gas|h,heat",
        Plants + "|cheap,a,100,10|dear,b,100,50|well,g,99,8",
        "loads|name,bus,p_set|town,b,|warm,h,25",
        "links|name,bus0,bus1,bus2,efficiency,efficiency2,p_nom|chp,g,b,h,0.4,0.5,80"
    )]
    // With twice the line's reactance it adds 15 MW. With the same and a shift of −0.01 rad, it carries 10 MW more than the line.
    [InlineData(3800, "transformers|name,bus0,bus1,x,s_nom|tie,a,b,200,100")]
    [InlineData(
        1800,
        "transformers|name,bus0,bus1,x,s_nom,phase_shift|t,a,b,0.1,100,-0.57295779514",
        Line + "|tie,a,b,0.001,30"
    )]
    public void TheCostIsThatFoundByHand(double cost, params string[] changes) =>
        Near.Equal(cost, new Simulated(SyntheticFiles.Load(Write(changes)))["pypsa.objective"], 1e-7);

    [Theory]
    // Running costs fall to 1800, for 40 MW more at 30 $/MW or, in modules of 25 MW, for 45 MW more.
    [InlineData(3000, Line + ",s_nom_extendable,capital_cost|tie,a,b,1,30,True,30")]
    [InlineData(3150, Line + ",s_nom_extendable,capital_cost,s_nom_mod|tie,a,b,1,30,True,30,25")]
    [InlineData(1800, Line + ",s_nom_extendable|tie,a,b,1,30,True")]
    // A line of no capacity still ties the angles, so the other carries nothing: 2 × 90 × 50.
    [InlineData(9000, Line + ",s_nom_extendable,s_nom_max|tie,a,b,1,30,,|none,a,b,1,0,True,0")]
    // 70,000 MW serve all the load, which is far beyond the first top of the range.
    [InlineData(
        700,
        Plants + ",p_nom_extendable,p_max_pu,capital_cost|cheap,a,100,10,,,|dear,b,100,50,,,|weak,b,0,0,True,0.001,0.01"
    )]
    public void TheSizedCostIsThatFoundByHand(double cost, params string[] changes) =>
        Near.Equal(cost, Sizer.RunLocally(CaseSource.Open(Write(changes)))["pypsa.objective"], 1e-6);

    [Fact]
    public void AnOverloadedLineLeavesNoObjective() =>
        Assert.Equal(
            double.NaN,
            new Simulated(SyntheticFiles.Load(Write(Plants + "|cheap,a,100,10")))["pypsa.objective"]
        );

    [Theory]
    [InlineData("marginal_cost_quadratic", Plants + ",marginal_cost_quadratic|g,b,100,10,0.1")]
    [InlineData("e_sum_max", Plants + ",e_sum_max|g,b,100,10,50")]
    [InlineData("P_nom", "generators|name,bus,P_nom|g,b,100")]
    [InlineData("no bus 'c'", Plants + "|g,c,100,10")]
    [InlineData("p_set", "generators-p_set|,cheap|0,|1,5")]
    [InlineData("novelty", "generators-novelty|,cheap|0,1|1,5")]
    [InlineData("delay", "links|name,bus0,bus1,delay|l,a,b,1")]
    [InlineData("sense", "global_constraints|name,constant|cap,60")]
    [InlineData("objective", "snapshots|,objective|0,1|1,2")]
    [InlineData("investment_periods", "investment_periods|period,objective,years|2030,1,10")]
    [InlineData("same order", "loads-p_set|,town|1,20|0,70")]
    public void WhatIsNotModelledIsRefusedByName(string named, string change) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => SyntheticFiles.Load(Write(change))).Message);

    [Fact]
    public void AnImportedCaseHasTheSameObjective()
    {
        Child.IesIn(_scratch.Root, "import", Write(Battery), "--out", "case").Exits(0);
        Near.Equal(4300, new Simulated(SyntheticFiles.Load(_scratch["case/case.yaml"]))["pypsa.objective"], 1e-7);
    }

    [Fact]
    public void ADamagedFolderIsReadOrRefused() => Seeded.Check(400, random =>
        {
            var file = random.Pick<string>([.. Network, Battery]).Split('|', 2);
            ReadOrRefuse(Write(Battery, $"{file[0]}|{random.Mutate(file[1], ",;\"|.-*e019 _")}"));
        });

    [Fact]
    public void ADamagedNetCdfFileIsReadOrRefused()
    {
        var whole = File.ReadAllBytes(Places.Reference("data/pypsa/ac-dc-meshed.nc"));
        Seeded.Check(60, random =>
        {
            var bytes = whole[..(random.Chance(0.2) ? random.Next(1, whole.Length) : whole.Length)];
            for (var i = 0; i < 20; i++)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            File.WriteAllBytes(_scratch["damaged.nc"], bytes);
            ReadOrRefuse(_scratch["damaged.nc"]);
        });
    }

    [Fact]
    public void AnOversizedNetCdfFileIsRefused()
    {
        new H5File { ["buses_i"] = new byte[500_001] }.Write(_scratch["large.nc"]);
        Assert.Contains(
            "Export fewer",
            Assert.Throws<InputException>(() => CaseSource.Open(_scratch["large.nc"])).Message
        );
    }

    private static void ReadOrRefuse(string path)
    {
        try
        {
            SyntheticFiles.Load(path);
        }
        catch (InputException error)
        {
            Assert.All(error.Problems, problem => Assert.True(Path.Exists(problem.Where.File), problem.ToString()));
        }
    }

    private string Write(params string[] changes)
    {
        foreach (var file in Network.Concat(changes).Select(text => text.Split('|', 2)))
        {
            _scratch.Write($"network/{file[0]}.csv", file[1].Replace('|', '\n') + "\n");
        }

        return _scratch["network"];
    }
}

using System.Text;
using IesActors.Input.Importing;
using IesActors.Optimization.Decomposing;
using IesActors.Studies.Sizing;
using IesActors.Studies.Sizing.Optimal;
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
    private const string Store = "stores|name,bus,e_nom";
    private const string Transformer = "transformers|name,bus0,bus1";
    private const string Limit = "global_constraints|name,type,carrier_attribute,sense,constant";
    private const string ShortLine = Line + "|tie,a,b,0.001,30";
    private const string Falling = "loads-p_set|,town|0,70|1,20";
    private const string Emitting = "carriers|name,co2_emissions|coal,1";
    private const string Committed = Plants + ",committable,p_min_pu,up_time_before";
    private const string Growing = Line + ",s_nom_extendable";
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
    // Each MW beside the line saves 80 $. A shunt does not enter the reactance.
    [InlineData(3800, Transformer + ",x,s_nom,b|t,a,b,200,100,-0.1")]
    // x = √(0.12² − 0.0026²) on 100 MVA, so it adds 30 / 1.1997183 MW.
    [InlineData(2999.5304, Transformer + ",type|t,a,b,100 MVA 220/110 kV", ShortLine)]
    // x = 0.04 / 2 × 1.25 on 10 MVA, so the line carries 25 MW when the transformer has its 10 MW.
    [InlineData(
        4600,
        Transformer + ",type,num_parallel,tap_position|t,a,b,own,2,11",
        "transformer_types|name,s_nom,vsc,vscr,tap_step,tap_neutral|own,10,5,3,2.5,1",
        ShortLine
    )]
    // The dear plant must give 5 MW at first. The link adds 10 MW to the line.
    [InlineData(5400, "generators-p_set|,dear|0,5|1,")]
    [InlineData(4200, "links|name,bus0,bus1,p_nom,p_set|l,a,b,50,10")]
    [InlineData(5800, Committed + "|cheap,a,100,10,,,|dear,b,100,50,True,0.1,0", "generators-p_set|,dear|0,10|1,")]
    // The battery must draw 5 MW, and the store must give 2 MW.
    [InlineData(4650, Battery, "storage_units-p_set|,s|0,-5|1,")]
    [InlineData(4840, Store + ",e_max_pu|s,b,20,0.5", "stores-p_set|,s|0,|1,2")]
    // A link burns fuel at 1 t/MWh into a store that stands for the air, and may save 40 $ on each of 60 MWh.
    [InlineData(
        9000 - 2400,
        "buses|name,carrier|a,|b,|air,co2",
        "lines|name",
        "carriers|name,co2_emissions|co2,-1",
        "links|name,bus0,bus1,bus2,p_nom|burn,a,b,air,99",
        Store + ",e_min_pu|sky,air,1000,-1",
        Limit + "|co2,,,<=,60"
    )]
    // The cheap unit counts as on before, so it stops at once, and is off for both snapshots.
    [InlineData(9000, Plants + ",committable,min_down_time,down_time_before|cheap,a,100,10,True,2,1|dear,b,100,50,,,")]
    // A market buys 20 MW for 4 h at 20 $/MWh above their cost, by a negative output or by its sign.
    [InlineData(3400, Plants + ",p_min_pu,p_max_pu|cheap,a,100,10,,|dear,b,100,50,,|market,a,20,30,-1,0")]
    [InlineData(3400, Plants + ",sign|cheap,a,100,10,|dear,b,100,50,|market,a,20,-30,-1")]
    // 10,000 kW at 0.02 $/kWh displace 10 MW of the dear plant. A load that feeds 10 MW leaves 2 × (100 + 300 + 1500).
    [InlineData(4400, Plants + ",sign|cheap,a,100,10,|dear,b,100,50,|small,b,10000,0.02,0.001")]
    [InlineData(3800, "loads|name,bus,p_set,sign|town,b,,|roof,b,10,1")]
    // A rising minimum does not override the ramp, so the dear plant gives 10 MW at first.
    [InlineData(
        5800,
        Plants + ",ramp_limit_up|cheap,a,100,10,|dear,b,100,50,0.3",
        "generators-p_min_pu|,dear|0,0|1,0.4"
    )]
    [InlineData(5800, "generators-ramp_limit_up|,dear|0,0.1|1,0.3")]
    // From 5 MW before, the cheap plant gives 15 and 25 MW.
    [InlineData(5800, Plants + ",ramp_limit_up,p_init|cheap,a,100,10,0.1,5|dear,b,100,50,,")]
    // The dear unit must be on at 10 MW beside the snapshot in which it gives 40 MW, unless it may start at any output.
    [InlineData(
        5800,
        Committed + ",ramp_limit_up,ramp_limit_start_up|cheap,a,100,10,,,,,|dear,b,100,50,True,0.1,0,0.3,0.2"
    )]
    [InlineData(5000, Committed + ",ramp_limit_up|cheap,a,100,10,,,,|dear,b,100,50,True,0.1,0,0.2")]
    [InlineData(5800, Committed + ",ramp_limit_shut_down|cheap,a,100,10,,,,|dear,b,100,50,True,0.1,1,0.3", Falling)]
    // With a start limit of 1 and a ramp of 0.2, PyPSA lets it stop only from 80 MW.
    [InlineData(5800, Committed + ",ramp_limit_up|cheap,a,100,10,,,,|dear,b,100,50,True,0.1,1,0.2", Falling)]
    // A river gives 10 MW and spills 5 MW at 4 $/MWh: 3800 + 80.
    [InlineData(3880, Unit + ",p_min_pu,inflow,spill_cost|s,b,10,0,0,15,4")]
    // The battery holds 18 MWh for 2 h. Or it may give only 4.5 MW, for which it draws 5 MW.
    [InlineData(4336, Unit + ",efficiency_store,marginal_cost_storage|s,b,10,4,0.9,1")]
    [InlineData(4650, Battery, "storage_units-p_max_pu|,s|0,1|1,0.45")]
    // Each MWh moved saves 40 $, and each that is given without being drawn saves 50 $.
    [InlineData(4800, Store + ",e_max_pu|s,b,10,0.5")]
    [InlineData(4350, Store + ",e_min_pu|s,b,10,-0.5")]
    [InlineData(4840, Store + "|s,b,10", "stores-e_set|,s|0,4|1,")]
    // It starts and ends empty, although it must hold 5 MWh in between.
    [InlineData(4600, Store + ",e_cyclic|s,b,10,True", "stores-e_min_pu|,s|0,0.5|1,0")]
    // It starts and ends with 6 MWh, and moves only 4 MWh.
    [InlineData(4840, Store + ",e_cyclic|s,b,20,True", "stores-e_min_pu|,s|0,0|1,0.3", "stores-e_max_pu|,s|0,0.5|1,1")]
    // Drawing 10 MWh earns 5 $/MWh, and giving them costs 20 $/MWh.
    [InlineData(4750, Store + "|s,b,10", "stores-marginal_cost|,s|0,5|1,20")]
    // It starts overfull, and must give 20 MWh at 10 $/MWh.
    [InlineData(4300, Store + ",e_initial|s,b,10,30")]
    // The cheap plant is held to 60 of its 100 MWh, and the dear one to 100 MWh in the place of 80.
    [InlineData(
        6600,
        Plants + ",e_sum_max|cheap,a,100,10,120|dear,b,100,50,",
        "snapshots|,objective,generators|0,2,4|1,2,4"
    )]
    [InlineData(
        6600,
        Plants + ",carrier|cheap,a,100,10,coal|dear,b,100,50,",
        Limit + "|most,operational_limit,coal,<=,60"
    )]
    [InlineData(
        6600,
        Plants + ",carrier|cheap,a,100,10,coal|dear,b,100,50,",
        Emitting,
        "global_constraints|name,constant|co2,60"
    )]
    [InlineData(5800, Plants + ",e_sum_min|cheap,a,100,10,|dear,b,100,50,100")]
    [InlineData(
        5800,
        Plants + ",carrier|cheap,a,100,10,|dear,b,100,50,coal",
        Emitting,
        "global_constraints|name,constant|co2,100"
    )]
    [InlineData(5800, Plants + ",carrier|cheap,a,100,10,|dear,b,100,50,coal", Emitting, Limit + "|co2,,,>=,100")]
    // As published in PyPSA's test_storage_energy_marginal_cost.
    [InlineData(
        2.6,
        "snapshots|,snapshot|0,0|1,1|2,2",
        Plants + "|g,b,3,1",
        "generators-p_max_pu|,g|0,1|1,0|2,0",
        "loads-p_set|,town|0,1|1,1|2,1",
        Store + ",e_initial,marginal_cost_storage|s,b,10,1,0.2"
    )]
    public void TheCostIsThatFoundByHand(double cost, params string[] changes) =>
        Assert.All(DirectAndImported(changes), path =>
            Near.Equal(cost, new Simulated(SyntheticFiles.Load(path))["pypsa.objective"], 1e-7)
        );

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
    // Both annuities are 65,700 $ a year, which is 30 $ for 4 h.
    [InlineData(3000, Growing + ",overnight_cost,discount_rate,lifetime,capital_cost|tie,a,b,1,30,True,657000,0,10,99")]
    [InlineData(3000, Growing + ",overnight_cost,discount_rate,lifetime|tie,a,b,1,30,True,49275,1,2")]
    // The line is held to 50 MW, which saves 1600 $ and costs 600 $.
    [InlineData(4000, Growing + ",capital_cost,s_nom_set|tie,a,b,1,30,True,30,50")]
    [InlineData(
        4000,
        Growing + ",capital_cost,length|tie,a,b,1,30,True,30,10",
        Limit + "|volume,transmission_volume_expansion_limit,AC,<=,500"
    )]
    [InlineData(
        4000,
        Growing + ",capital_cost|tie,a,b,1,30,True,30",
        Limit + "|budget,transmission_expansion_cost_limit,AC,<=,1500"
    )]
    // 10 MW save 200 + 1000 $, and cost 100 $.
    [InlineData(
        3900,
        Plants + ",p_nom_extendable,capital_cost,carrier|cheap,a,100,10,,,|dear,b,100,50,,,|new,b,0,0,True,10,wind",
        Limit + "|land,tech_capacity_expansion_limit,wind,<=,10"
    )]
    // The unit must start and give 30 MW, so the line grows by only 10 MW: 2 × (200 + 400 + 1500) + 100 + 10 × 30.
    [InlineData(
        4600,
        Growing + ",capital_cost,s_nom_max|tie,a,b,1,30,True,30,50",
        Committed + ",start_up_cost|cheap,a,100,10,,,,|dear,b,100,50,True,0.3,0,100"
    )]
    // A set point of 5 MW takes 10 MW of capacity, which gives 5 MW in the second snapshot too: 5000 − 100 − 500 + 1000.
    [InlineData(
        5400,
        Plants + ",p_nom_extendable,capital_cost,p_max_pu|cheap,a,100,10,,,|dear,b,100,50,,,|new,b,0,0,True,100,0.5",
        "generators-p_set|,new|0,5|1,"
    )]
    // A rise of 40 MW takes 160 MW of capacity.
    [InlineData(
        5160,
        Plants + ",p_nom_extendable,capital_cost,ramp_limit_up|cheap,a,100,10,,,|dear,b,0,50,True,1,0.25"
    )]
    // Drawing the 10 MW that the line has spare takes 20 MW of capacity, and saves 800 $.
    [InlineData(4400, Unit + ",p_nom_extendable,capital_cost,p_min_pu|s,b,0,4,True,10,-0.5")]
    // It adds 20 MWh to its 30 MWh, and gives all 50 MWh or, with a lowest level, 40 MWh.
    [InlineData(2750, Store + ",e_nom_extendable,capital_cost,e_initial|s,b,0,True,1,30")]
    [InlineData(3250, Store + ",e_nom_extendable,capital_cost,e_initial,e_min_pu|s,b,0,True,1,30,0.2")]
    [InlineData(2750, Unit + ",p_nom_extendable,capital_cost,state_of_charge_initial|s,b,0,2,True,2,30")]
    public void TheSizedCostIsThatFoundByHand(double cost, params string[] changes) =>
        Assert.All(DirectAndImported(changes), path =>
            Near.Equal(cost, Sizer.RunLocally(CaseSource.Open(path))["pypsa.objective"], 1e-6)
        );

    // A tonne less moves 1 MWh from 10 to 50 $. A cap that is also a least fixes only the difference of their values.
    [Fact]
    public void AnExactLimitOnCarbonHasItsPriceInALongSizing()
    {
        var snapshots = string.Concat(Enumerable.Range(0, 3000).Select(hour => $"|{hour},1"));
        var network = Write(
            "snapshots|,objective" + snapshots,
            "loads-p_set|,town" + snapshots,
            Growing + ",capital_cost,s_nom_min|tie,a,b,1,30,True,1,30",
            Plants + ",carrier|cheap,a,100,10,coal|dear,b,100,50,",
            Emitting,
            "global_constraints|name,constant|co2,1000"
        );
        var summary = Sizer.RunLocally(CaseSource.Open(network));
        Assert.Equal(18, summary["blocks"]);
        Near.Equal(40, summary["carbon.price_per_t"], 1e-3);
    }

    // Its weeks would let the unit be partly on.
    [Fact]
    public async Task ALongSizingWithAUnitIsSolvedWhole()
    {
        var snapshots = string.Concat(Enumerable.Range(0, 340).Select(hour => $"|{hour},1"));
        var network = Write(
            "snapshots|,objective" + snapshots,
            "loads-p_set|,town" + snapshots,
            Growing + "|tie,a,b,1,30,True",
            Committed + "|g,b,9,1,True,0.1,1"
        );
        var sizer = new OptimalSizer(
            new SizingProblem(CaseSource.Open(network), 0),
            1,
            Workers.InTurn,
            CancellationToken.None
        )
        {
            Decomposes = true,
        };
        Assert.Equal(1, (await sizer.Run())["blocks"]);
    }

    [Fact]
    public void AnOverloadedLineLeavesNoObjective() =>
        Assert.Equal(
            double.NaN,
            new Simulated(SyntheticFiles.Load(Write(Plants + "|cheap,a,100,10")))["pypsa.objective"]
        );

    [Theory]
    [InlineData("marginal_cost_quadratic", Plants + ",marginal_cost_quadratic|g,b,100,10,0.1")]
    [InlineData("e_sum_max", Plants + ",e_sum_max,p_min_pu|g,b,100,10,50,-1")]
    [InlineData("discount_rate", Growing + ",overnight_cost|tie,a,b,1,30,True,5")]
    [InlineData("no transformer type", Transformer + ",type|t,a,b,99 MVA")]
    [InlineData("up_time_before", Plants + ",up_time_before,ramp_limit_up|g,b,100,10,0,0.5")]
    [InlineData("below 0", Limit + "|cap,,,<=,-1")]
    [InlineData("P_nom", "generators|name,bus,P_nom|g,b,100")]
    [InlineData("no bus 'c'", Plants + "|g,c,100,10")]
    [InlineData("p_set: In snapshot 2", "generators-p_set|,cheap|0,|1,500")]
    [InlineData("novelty", "generators-novelty|,cheap|0,1|1,5")]
    [InlineData("delay", "links|name,bus0,bus1,delay|l,a,b,1")]
    [InlineData("sense", Limit + "|cap,,,<,60")]
    [InlineData("co2_atmosphere", Limit + "|cap,co2_atmosphere,,<=,60")]
    [InlineData(
        "several capacities",
        Limit + "|volume,transmission_volume_expansion_limit,AC,<=,9",
        Growing + "|one,a,b,1,30,True|two,a,b,1,30,True"
    )]
    [InlineData("objective", "snapshots|,objective|0,1|1,2")]
    [InlineData("investment_periods", "investment_periods|period,objective,years|2030,1,10")]
    [InlineData("same order", "loads-p_set|,town|1,20|0,70")]
    public void WhatIsNotModelledIsRefusedByName(string named, params string[] changes) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => SyntheticFiles.Load(Write(changes))).Message);

    [Fact]
    public void AnImportedCaseHasTheSameObjective()
    {
        // The dear plant must give 10 MWh more than the 62 MWh that the battery leaves it, so the battery draws 10 / 0.9 MWh less.
        var network = Write(
            Battery,
            Plants + ",e_sum_min|cheap,a,100,10,|dear,b,100,50,72",
            "generators-ramp_limit_up|,dear|0,0.1|1,0.5"
        );
        Child.IesIn(_scratch.Root, "import", network, "--out", "case").Exits(0);
        Near.Equal(
            4300 + (10 * 50) - (10 / 0.9 * 10),
            new Simulated(SyntheticFiles.Load(_scratch["case/case.yaml"]))["pypsa.objective"],
            1e-7
        );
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

    // The second is the case as the command import writes it.
    private string[] DirectAndImported(string[] changes)
    {
        var network = Write(changes);
        var imported = CaseImporter.FromFolder(network);
        foreach (var (name, file) in imported.Files.Append(new("case.yaml", imported.ToFile())))
        {
            _scratch.Write($"case/{name}", Encoding.UTF8.GetString(file.Bytes));
        }

        return [network, _scratch["case/case.yaml"]];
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

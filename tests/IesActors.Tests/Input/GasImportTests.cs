using System.Text.RegularExpressions;
using IesActors.Input.Files;
using IesActors.Model.Assets.GasLoads;

namespace IesActors.Tests.Input;

public class GasImportTests
{
    // Both networks are synthetic: a source, a pipe of 50 km and 500 mm, a valve and a sink.
    internal const string Network = """
        <?xml version="1.0"?>
        <network xmlns="http://gaslib.zib.de/Gas" xmlns:f="http://gaslib.zib.de/Framework">
          <f:nodes>
            <source id="in"><height value="0"/><pressureMin unit="barg" value="1"/><pressureMax unit="bar" value="70"/>
              <gasTemperature unit="Celsius" value="10"/><calorificValue unit="MJ_per_m_cube" value="36"/><normDensity unit="kg_per_m_cube" value="0.8"/>
              <pseudocriticalPressure unit="bar" value="46"/><pseudocriticalTemperature unit="K" value="190"/></source>
            <innode id="mid"><pressureMin unit="bar" value="1"/><pressureMax unit="bar" value="70"/></innode>
            <sink id="out.1"><pressureMin unit="bar" value="1"/><pressureMax unit="bar" value="70"/></sink>
          </f:nodes>
          <f:connections>
            <pipe id="p" from="in" to="mid"><flowMin unit="m_cube_per_s" value="-90"/><flowMax unit="m_cube_per_s" value="90"/>
              <length unit="km" value="50"/><diameter unit="mm" value="500"/><roughness unit="mm" value="0.05"/></pipe>
            <valve id="v" from="mid" to="out.1"><flowMin unit="m_cube_per_s" value="0"/><flowMax unit="m_cube_per_s" value="90"/></valve>
          </f:connections>
        </network>
        """;

    internal const string Nomination = """
        <boundaryValue><scenario id="s">
          <node type="entry" id="in"><flow bound="both" unit="1000m_cube_per_hour" value="180"/></node>
          <node type="exit" id="out.1"><flow bound="both" unit="1000m_cube_per_hour" value="180"/><pressure bound="lower" unit="barg" value="30"/></node>
        </scenario></boundaryValue>
        """;

    internal const string Matgas = """
        function mgc = synthetic
        mgc.gas_specific_gravity = 0.6;
        mgc.temperature = 283.15; % K
        mgc.sound_speed = 350
        mgc.units = 'si';
        mgc.junction = [
        1 0 7000000 6000000 1 1 'a'
        2 0 7000000 0       0 1 'b'
        3 0 7000000 0       0 1 'c'
        ];
        mgc.pipe = [
        1 1 2 0.5 50000 0.01 0 7000000 1
        2 1 2 0.5 50000 0.01 0 7000000 0
        ];
        mgc.valve = [1 2 3 1];
        mgc.delivery = [1 3 0 40 40 0 1];
        %column_names% flow_direction flow_min flow_max
        mgc.pipe_data = [0 -600 600; 0 -600 600];
        end
        """;

    // Darcy's law by hand, for 40 kg/s: p₁² − p₂² = λ·L/D · Z·c · m² / A².
    [Fact]
    public void GasLibGivesThePressureDropOfItsPipe()
    {
        var run = new Simulated(GasLib(Network, Nomination));
        var (end, area) = (run.Column("nodes", "pressure_bar", "out_1")[0], Math.PI / 16);
        var friction = (64 / (40 * 0.5 / (1.1e-5 * area))) + Math.Pow(8 + 1.14, -2);
        var z = 1 + ((0.257 - (0.533 * 190 / 283.15)) / 46 * 2 / 3 * (60 + end - (60 * end / (60 + end))));
        Near.Equal(
            friction * 1e5 * z * (101_325 * 283.15 / (0.8 * 273.15)) * 1600 / (area * area) / 1e10,
            3600 - (end * end),
            1e-7
        );
        Near.Equal([2.01325, 31.01325], [run.Case.Gas.Nodes[0].MinPressure, run.Case.Gas.Nodes[2].MinPressure]);
        Assert.Matches("valve.*: v\\.$", Assert.Single(run.Summary.Warnings));
    }

    [Fact]
    public void MatgasGivesThePressureDropOfItsPipeInAnyBase() => Seeded.Check(40, random =>
        {
            var (pascal, metre, flow) = (random.Between(1e5, 1e7), random.Between(1, 1e4), random.Between(1, 100));
            var text = random.Chance(0.2)
                ? Matgas
                : Matgas
                    .Replace("7000000", $"{7e6 / pascal:R}")
                    .Replace("6000000", $"{6e6 / pascal:R}")
                    .Replace(" 50000", $" {5e4 / metre:R}")
                    .Replace(" 40 40 ", $" 0 {40 / flow:R} ")
                    .Replace(
                        "mgc.units",
                        $"mgc.is_per_unit = 1; mgc.base_pressure = {pascal}; mgc.base_length = {metre}; mgc.base_flow = {flow}; mgc.units"
                    );
            Near.Equal(
                Math.Sqrt(3600 - (0.01 * 1e5 * Math.Pow(350 * 40 / (Math.PI / 16), 2) / 1e10)),
                new Simulated(FromMatgas(text)).Column("nodes", "pressure_bar", "3")[0],
                1e-8
            );
        });

    [Theory]
    [InlineData("unit=\"km\"", "unit=\"miles\"", "n.net:12")]
    [InlineData("to=\"mid\"", "to=\"middle\"", "n.net:11")]
    [InlineData("</pipe>", "", "n.net:14")]
    [InlineData("<network ", "<!DOCTYPE network [<!ENTITY a \"b\">]><network ", "n.net")]
    public void ErrorsNameTheLine(string right, string wrong, string where) =>
        Assert.Equal(
            where,
            Assert
                .Throws<InputException>(() => GasLib(Network.Replace(right, wrong), Nomination))
                .Problems[0]
                .Where.ToString()
        );

    // 1 MMSCFD is 10⁶ ft³ a day at one atmosphere and the file's temperature.
    [Fact]
    public void MatgasInUsUnitsGivesTheSamePressures()
    {
        var perMmscfd = 1e6 * 0.028316846592 / 86400 * (101_325 * 0.6 * 0.02896 / (8.314 * 283.15));
        var text = Matgas
            .Replace("'si'", "'usc'")
            .Replace("7000000", $"{7e6 / 6894.757293:R}")
            .Replace("6000000", $"{6e6 / 6894.757293:R}")
            .Replace(" 0.5 50000", $" {0.5 / 0.0254:R} {5e4 / 1609.344:R}")
            .Replace(" 40 40 ", $" 0 {40 / perMmscfd:R} ");
        Near.Equal(MatgasPressure(Matgas), MatgasPressure(text), 1e-8);
    }

    [Fact]
    public void AHeaderCommentGivesTheOrderOfColumns() =>
        Near.Equal(
            MatgasPressure(Matgas),
            MatgasPressure(
                Matgas.Replace(
                    "mgc.delivery = [1 3 0 40 40 0 1]",
                    "% id withdrawal_nominal junction_id withdrawal_min withdrawal_max is_dispatchable status\nmgc.delivery = [1 40 3 0 50 0 1]"
                )
            )
        );

    // A limit of 5000 Pa can only be a gauge pressure.
    [Theory]
    [InlineData("400000", 4)]
    [InlineData("5000", 1.06325)]
    public void AMatgasRegulatorIsSetToTheLimitBehindIt(string limit, double pressure) =>
        Near.Equal(
            pressure,
            MatgasPressure(
                Matgas
                    .Replace("3 0 7000000", $"3 0 {limit}")
                    .Replace("mgc.valve = [1 2 3 1]", "mgc.regulator = [1 2 3 0 1 0 100 1]")
            )
        );

    [Theory]
    [InlineData("mid", "out.1", "0", 35)]
    [InlineData("out.1", "mid", "-90", double.NaN)]
    public void AGasLibControlValveRegulatesOrPassesGasBack(string from, string to, string leastFlow, double outlet)
    {
        var valve =
            $"""<controlValve id="c" from="{from}" to="{to}"><flowMin unit="m_cube_per_s" value="{leastFlow}"/><flowMax unit="m_cube_per_s" value="90"/><pressureOutMax unit="bar" value="35"/></controlValve>""";
        var run = new Simulated(GasLib(Regex.Replace(Network, "<valve.*</valve>", valve), Nomination));
        Near.Equal(
            double.IsNaN(outlet) ? run.Column("nodes", "pressure_bar", "mid")[0] : outlet,
            run.Column("nodes", "pressure_bar", "out_1")[0]
        );
        Assert.Equal(0, run["gas.shortage_m3"]);
        Assert.Contains(run.Summary.Warnings, warning => warning.Contains("c (35 bar)", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("valves: {v: {open: false}}")]
    [InlineData("pipes: {v: {capacity: 0 m3/h}}")]
    public void ACaseShutsAValveOfTheFile(string keys) =>
        Near.Equal(
            180_000,
            new Simulated(
                Load(
                    $"{{file: n.net, nomination: n.scn, {keys}}}",
                    Cases.File("n.net", Network),
                    Cases.File("n.scn", Nomination)
                )
            )["gas.shortage_m3"]
        );

    // The source is nominated at 180,000 m3/h.
    [Theory]
    [InlineData(170_000, 0)]
    [InlineData(200_000, 20_000)]
    public void WithNoHeldPressureASourceHoldsItsHighestAndBringsNoGasOfItsOwn(double demand, double shortage)
    {
        var gas = $"{{file: n.net, nomination: n.scn}}\nassets: {{load_out_1: {{demand: {demand} m3/h}}}}";
        var run = new Simulated(Load(gas, Cases.File("n.net", Network), Cases.File("n.scn", Nomination)));
        Near.Equal(
            [70, shortage, 0],
            [run["nodes.in.max_pressure_bar"], run["gas.shortage_m3"], run["gas.balancing_m3"]],
            1e-6
        );
        Assert.Contains(run.Summary.Warnings, warning => warning.Contains("in is held at", StringComparison.Ordinal));
    }

    // The counts and flows are those of the data's README. Only candidate pipes reach two of the Belgian junctions.
    [Theory]
    [InlineData("gaslib/GasLib-11.net", 11, 9, 2, 300, "V01_N01_N03")]
    [InlineData("gaslib/GasLib-24.net", 24, 22, 3, 544.324, "CV01")]
    [InlineData("gaslib/GasLib-40.net", 40, 39, 6, 2175, "compressorStation_6")]
    [InlineData("gaslib/GasLib-582-v2.net", 582, 604, 5, 6777.3037, "controlValve_23")]
    [InlineData("matgas/belgian_A1.m", 26, 24, 5, 541.22, "ne_pipe_28")]
    public void PublishedNetworksCarryTheirFlows(
        string file,
        int nodes,
        int links,
        int compressors,
        double flow,
        string simplified
    )
    {
        var run = new Simulated(CaseSource.Open(Places.Reference($"data/gas/{file}")).Load(Study.Flow));
        var (gas, demand) = (run.Case.Gas.Settings, run.Case.Assets.OfType<GasLoad>().Sum(load => load.Demand[0]));
        var ofFile = gas.Links.Count(link => !link.Name.EndsWith("_return", StringComparison.Ordinal));
        Assert.Equal(
            (nodes, links, compressors),
            (gas.Nodes.Count, ofFile - gas.Compressors.Count, gas.Compressors.Count)
        );
        Assert.Equal(
            file.EndsWith('m') ? 2 : 0,
            gas.Nodes.Count(node => double.IsNaN(run[$"nodes.{node.Name}.min_pressure_bar"]))
        );
        Near.Equal(flow, file.EndsWith('m') ? demand * gas.Density.Value / 3600 : demand / 1000, 1e-7);
        Near.Equal(demand, run.Column("gas_supply", "supply_m3_h")[0], 1e-7);
        Assert.Contains(run.Summary.Warnings, warning => warning.Contains(simplified, StringComparison.Ordinal));
    }

    [Fact]
    public void AnImportedCaseSolvesLikeItsFile()
    {
        using var scratch = new Scratch();
        Assert.Contains("valve_1", Child.IesIn(scratch.Root, "import", scratch.Write("net.m", Matgas)).Exits(0).Errors);
        double[] Pressures(string path) =>
            new Simulated(CaseSource.Open(scratch[path]).Load(Study.Flow)).Column("nodes", "pressure_bar", "3");
        Assert.Equal(Pressures("net.m"), Pressures("net/case.yaml"));
    }

    internal static Case GasLib(string network, string nomination) =>
        Load(
            "{file: n.net, nomination: n.scn, nodes: {in: {pressure: 60 bar}}}",
            Cases.File("n.net", network),
            Cases.File("n.scn", nomination)
        );

    private static double MatgasPressure(string text) =>
        new Simulated(FromMatgas(text)).Column("nodes", "pressure_bar", "3")[0];

    internal static Case FromMatgas(string text) => Load("{file: n.m}", Cases.File("n.m", text));

    private static Case Load(string gas, params CaseFile[] files) =>
        Cases.Source($"format: 1\ngas: {gas}", files).Load(Study.Flow);
}

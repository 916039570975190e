using IesActors.Input.Files;
using IesActors.Model.Assets.GasLoads;

namespace IesActors.Tests.Input;

public class GasImportTests
{
    // Both networks are synthetic: a source, a pipe of 50 km and 500 mm, a valve and a sink.
    private const string Network = """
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

    private const string Nomination = """
        <boundaryValue><scenario id="s">
          <node type="entry" id="in"><flow bound="both" unit="1000m_cube_per_hour" value="180"/></node>
          <node type="exit" id="out.1"><flow bound="both" unit="1000m_cube_per_hour" value="180"/><pressure bound="lower" unit="barg" value="30"/></node>
        </scenario></boundaryValue>
        """;

    private const string Matgas = """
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

    [Fact]
    public void DamagedFilesLoadOrGiveAMessage() => Seeded.Check(3000, random =>
        {
            const string Marks = "[]<>/;,'\"\n%=-.e019 ";
            var error = Record.Exception(() =>
                random.Next(4) switch
                {
                    0 => GasLib(random.Mutate(Network, "019-.e"), Nomination),
                    1 => GasLib(Network, random.Mutate(Nomination, Marks)),
                    _ => FromMatgas(random.Mutate(Matgas, Marks)),
                }
            );
            Assert.True(error is null or InputException, $"{error}");
        });

    // The counts and flows are those of the data's README.
    [Theory]
    [InlineData("gaslib/GasLib-11.net", 11, 9, 2, 300, "V01_N01_N03")]
    [InlineData("gaslib/GasLib-24.net", 24, 22, 3, 544.324, "CV01")]
    [InlineData("gaslib/GasLib-40.net", 40, 39, 6, 2175, "compressorStation_6")]
    [InlineData("gaslib/GasLib-582-v2.net", 582, 604, 5, 6777.3037, "controlValve_23")]
    [InlineData("matgas/belgian_A1.m", 26, 24, 5, 541.22, "ne_pipe_28")]
    public void PublishedNetworksCarryTheirFlows(
        string file,
        int nodes,
        int pipes,
        int compressors,
        double flow,
        string simplified
    )
    {
        var run = new Simulated(CaseSource.Open(Places.Reference($"data/gas/{file}")).Load(Study.Flow));
        var (gas, demand) = (run.Case.Gas.Settings, run.Case.Assets.OfType<GasLoad>().Sum(load => load.Demand[0]));
        Assert.Equal((nodes, pipes, compressors), (gas.Nodes.Count, gas.Pipes.Count, gas.Compressors.Count));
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

    private static Case GasLib(string network, string nomination) =>
        Load(
            "{file: n.net, nomination: n.scn, nodes: {in: {pressure: 60 bar}}}",
            Cases.File("n.net", network),
            Cases.File("n.scn", nomination)
        );

    private static Case FromMatgas(string text) => Load("{file: n.m}", Cases.File("n.m", text));

    private static Case Load(string gas, params CaseFile[] files) =>
        Cases.Source($"format: 1\ngas: {gas}", files).Load(Study.Flow);
}

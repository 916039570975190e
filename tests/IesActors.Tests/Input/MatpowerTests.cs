using IesActors.Input.Matpower;
using IesActors.Model.Grids;

namespace IesActors.Tests.Input;

public class MatpowerTests
{
    /// <summary>A synthetic feeder in ohm and kW: 5 Ω on a base of 10 kV and 10 MVA is 0.5 pu.</summary>
    internal const string Feeder = """
        function mpc = feeder
        mpc.version = '2';
        mpc.baseMVA = 20/2;
        mpc.bus = [ % a comment
            7  3  0    0   0 0 1 1 0 10 1 1.1 0.9;
            9, 1, 2000 -0  0 0 1 1 0 10 1 1.1 ...
               0.9
        ];
        mpc.gen = [7 0 0 Inf -Inf 1 100 1 10 0];
        mpc.branch = [7 9 5 1e-9 0 0 0 0 0 0 1];
        mpc.bus_name = { 'it''s 100% }'; 'b' };
        [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
            VA, BASE_KV] = idx_bus;
        [F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
        Vbase = mpc.bus(1, BASE_KV) * 1e3;
        mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / (mpc.baseMVA * 1e6));
        mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
        """;

    [Fact]
    public void AppliesUnitConversions()
    {
        var file = Read(Feeder + "\npf = 0.8; mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));");
        Near.Equal([0.5, 2, 1.2], [file.Branches[0].Resistance, file.Demand[1].Real, file.Demand[1].Imaginary]);
    }

    [Theory]
    [InlineData("system('date');", "'system'")]
    [InlineData("mpc = scale_load(2, mpc);", "'scale_load'")]
    [InlineData("for k = 1:2", "'for'")]
    [InlineData("if 0", "no 'end'")]
    [InlineData("if 1", "no 'end'")]
    [InlineData("x = 1:1e9;", "too long")]
    [InlineData("mpc.bus(3, PD) = 1;", "index 3")]
    [InlineData("mpc.bus = mpc.bus';", "not understood")]
    public void RefusesOtherStatementsByNameAndLine(string statement, string hint)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Read($"{Feeder}\n{statement}")).Problems);
        Assert.Equal(18, problem.Where.Line);
        Assert.Contains(hint, problem.Message);
    }

    [Theory]
    [InlineData("fixed = 0;\nif fixed\n  mpc.bus(2, PD) = 7;\nend", 2)]
    [InlineData("fixed = 1;\nif fixed\n  mpc.bus(2, PD) = 7;\nend", 7)]
    [InlineData(
        "if false, for k = 1:2, x{k}' = f(a(end)); end, elseif 2 >= 3, y = 1; else mpc.bus(end, PD) = 5; end",
        5
    )]
    [InlineData("if 1 && ~0\nif 1 ~= 1, z(); else, mpc.bus(1:2, PD) = 3; end\nelse\nmpc.bus(2, PD) = 4;\nend", 3)]
    [InlineData("k = find(isinf(mpc.gen(:, 4)) & ...\n mpc.gen(:, 1) == 7); mpc.bus(k + 1, PD) = 6;", 6)]
    [InlineData("mpc.bus(mpc.bus(:, PD) >= 0, PD) = 8;", 8)]
    [InlineData("return\nmpc.bus(2, PD) = 7;", 2)]
    [InlineData("function other = helper\nmpc.bus(2, PD) = 7;", 2)]
    [InlineData(" %{ \r\n%{\n%}\nmpc.bus(2, PD) = 7;\r\n%}\r\n", 2)]
    [InlineData("x = 1; %{\nmpc.bus(2, PD) = 7;", 7)]
    public void FollowsConditionsAndComments(string statements, double demand) =>
        Assert.Equal(demand, Read($"{Feeder}\n{statements}").Demand[1].Real);

    [Theory]
    [InlineData("load3p")]
    [InlineData("dcline")]
    [InlineData("storage")]
    public void WarnsOfATableThatIsLeftOut(string table) =>
        Assert.StartsWith(
            $"feeder.m:18: mpc.{table} is left out",
            Assert.Single(Read($"{Feeder}\nmpc.{table} = [1 1 1 1000];").Warnings)
        );

    [Fact]
    public void NamesAnUnknownBus() =>
        Assert.StartsWith(
            "feeder.m:10: There is no bus 8",
            Assert
                .Throws<InputException>(() => Read(Feeder.Replace("[7 9 5", "[7 8 5", StringComparison.Ordinal)))
                .Message
        );

    // V·(1 − V)/0.5 = 0.2 pu gives V = (1 + √0.6)/2, and the source pays (1 − V)/0.5.
    [Fact]
    public void ItsLoadsAndGeneratorsBecomeAssets()
    {
        var run = new Simulated(
            "format: 1\ntime: {start: 2026-01-01, step: 1 h, steps: 2}\npower: {file: feeder.m, load_scale: {values: [1, 0]}}",
            Cases.File("feeder.m", Feeder)
        );
        Near.Equal([(1 + Math.Sqrt(0.6)) / 2, 1], run.Column("buses", "vm_pu", "9"), 1e-8);
        Near.Equal(10 * (1 - Math.Sqrt(0.6)), run["assets.gen_1.generated_mwh"], 1e-7);
    }

    [Fact]
    public void AMatrixIsReadAsWrittenInAnyLayout() => Seeded.Check(500, random =>
        {
            var (columns, gap, end) = (
                random.Next(1, 6),
                random.Pick(" ", "\t", ", ", " ...\n "),
                random.Pick(";", "\n", ";\r\n", "; % ] note\n")
            );
            double[] cells =
            [
                .. Enumerable
                    .Range(0, columns * random.Next(1, 6))
                    .Select(_ => random.Between(-1, 1) * Math.Pow(10, random.Next(-20, 20))),
            ];
            var rows = cells
                .Chunk(columns)
                .Select(row => string.Join(gap, row.Select(cell => random.Chance(0.5) ? $"{cell:R}" : $"{cell:e17}")));
            var matrix = MatpowerReader.Read(Cases.File("m.m", $"mpc.a = [{string.Join(end, rows)}];"))["a"];
            Assert.Equal(columns, matrix.Columns);
            Assert.Equal(cells, matrix.Cells);
        });

    private static MatpowerCase Read(string text) => MatpowerCase.Of(Cases.File("feeder.m", text));
}

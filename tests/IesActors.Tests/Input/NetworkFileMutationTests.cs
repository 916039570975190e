using System.Text.RegularExpressions;
using IesActors.Model.Grids;
using IesActors.Networks.Power;
using IesActors.Tests.Importing;

namespace IesActors.Tests.Input;

/// <summary>A damaged network file is read or refused. One that is read solves, or is said to have no solution.</summary>
public partial class NetworkFileMutationTests
{
    private const string JsonMarks = "[]{},:\"\\-.e019 ";

    private const string Conditions = """

        if mpc.baseMVA > 1 && ~false
            k = find(isinf(mpc.gen(:, 4)) | mpc.gen(1:end, 1) == 7);
            mpc.gen(k, 9) = 20;
        elseif 1
            x = {'a'};
        end
        %{
        text
        %}
        """;

    private const string GasLibControls = """
        <controlValve id="c" from="in" to="out.1"><flowMin unit="m_cube_per_s" value="-9"/><flowMax unit="m_cube_per_s" value="9"/>
          <pressureOutMax unit="bar" value="35"/></controlValve>
        <compressorStation id="k" from="in" to="mid"><flowMin unit="m_cube_per_s" value="0"/><flowMax unit="m_cube_per_s" value="9"/>
          <pressureInMin unit="bar" value="20"/><pressureOutMax unit="bar" value="65"/></compressorStation>
        </f:connections>
        """;

    private const string MatgasControls = """
        mgc.regulator = [1 1 3 0 1 -100 100 1];
        mgc.compressor = [1 1 2 1 1.4 1e9 0 100 0 7000000 0 7000000 1];
        mgc.receipt = [1 1 0 50 40 1 1];
        mgc.valve
        """;

    [Fact]
    public void Matpower() => Seeded.Check(3000, random => Survives(() =>
            {
                var text = Damage(random, MatpowerTests.Feeder + Conditions, "[](){};,:'\n%=-^/.e019 ~&|<");
                var file = MatpowerCase.Of(Cases.File("feeder.m", text));
                var network = new PowerNetwork(file.BaseMva, file.Buses, file.Branches);
                new AcPowerFlow(network, ReactiveLimits.RegulatorsAndReference).Solve(file.Injections());
                new DcPowerFlow(network).Solve(file.Injections());
            }));

    [Fact]
    public void Matgas() => Seeded.Check(1500, random => Survives(() =>
            {
                var text = GasImportTests
                    .Matgas.Replace("mgc.valve", MatgasControls)
                    .Replace("'si'", random.Pick("'si'", "'usc'"));
                _ = new Simulated(GasImportTests.FromMatgas(Damage(random, text, "[]{};,'\n%=-.e019 ")));
            }));

    [Fact]
    public void GasLib() => Seeded.Check(1500, random => Survives(() =>
            {
                var network = GasImportTests.Network.Replace("</f:connections>", GasLibControls);
                var marks = random.Pick("019-.e", "<>/&\"\n= ");
                _ = new Simulated(
                    random.Chance(0.7)
                        ? GasImportTests.GasLib(Damage(random, network, marks), GasImportTests.Nomination)
                        : GasImportTests.GasLib(network, Damage(random, GasImportTests.Nomination, marks))
                );
            }));

    [Fact]
    public void Pandapower() =>
        Seeded.Check(400, random =>
            Survives(() => PandapowerTests.Run(Damage(random, PandaJson.Power(PandapowerTests.Town), JsonMarks)))
        );

    [Fact]
    public void Pandapipes() =>
        Seeded.Check(400, random =>
            Survives(() => PandapipesTests.Run(Damage(random, PandaJson.Gas(PandapipesTests.Hill), JsonMarks)))
        );

    private static void Survives(Action readAndSolve)
    {
        var error = Record.Exception(readAndSolve)?.GetBaseException();
        Assert.True(error is null or InputException or NoSolutionException, $"{error}");
    }

    private static string Damage(Random random, string text, string alphabet)
    {
        var lines = text.Split('\n').ToList();
        var number = random.Pick(Number().Matches(text));
        switch (random.Next(8))
        {
            case 0:
                return text[..random.Next(text.Length)];
            case 1:
                lines.RemoveAt(random.Next(lines.Count));
                return string.Join('\n', lines);
            case 2:
                lines.Insert(random.Next(lines.Count), random.Pick(lines));
                return string.Join('\n', lines);
            case 3 or 4:
                var extreme = random.Pick("0", "-1", "1e-300", "1e19", "1e308", "1e999", "Inf", "NaN", "");
                return text[..number.Index] + extreme + text[(number.Index + number.Length)..];
            default:
                return random.Mutate(text, alphabet);
        }
    }

    [GeneratedRegex(@"\d[\d.]*")]
    private static partial Regex Number();
}

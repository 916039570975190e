using System.Diagnostics;
using System.Text.Json.Nodes;
using IesActors.Optimization;

namespace IesActors.Benchmarks;

/// <summary>Our whole process on two of PyPSA's examples, beside HiGHS alone on PyPSA's program, and beside PyPSA.</summary>
internal static class Pypsa
{
    private const int Rounds = 5;

    // The gap to which a PyPSA network is solved.
    private const double Gap = 1e-5;

    public static async Task Measure()
    {
        await Compare("simulate", "scigrid-de", cost: 6_684_817.323607);
        await Compare("size", "model-energy", cost: 8_078_135_675.46);
    }

    private static async Task Compare(string command, string name, double cost)
    {
        var folder = Bench.Reference($"data/pypsa/{name}");
        var program = new PypsaProgram(folder).Program;
        void Check(string who, double found)
        {
            if (!(Math.Abs(found - cost) <= Gap * cost))
            {
                throw new InvalidOperationException($"{who} gives {found:N2} for {name}, and not {cost:N2}.");
            }
        }

        async Task<double> Ours() =>
            (await Bench.Ies([command, folder], results => Check("ies", ObjectiveIn(results)))).Seconds;

        // HiGHS keeps its number of threads for each thread that calls it, and our own solves ask for another.
        async Task<double> Alone()
        {
            var (seconds, found) = await Task.Factory.StartNew(
                () => SolveWithDefaults(program),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            Check("HiGHS", found);
            return seconds;
        }

        List<Func<Task<double>>> measurements = [Ours, Alone];
        if (await Peer.Run("pypsa", folder) is not null)
        {
            var inside = double.NaN;
            measurements.Add(() =>
                Bench.Seconds(async () =>
                {
                    (inside, var found) = (await Peer.Run("pypsa", folder))!;
                    Check("PyPSA", found);
                })
            );
            measurements.Add(() => Task.FromResult(inside));
        }

        var medians = await Bench.InTurns(Rounds, [.. measurements]);
        Bench.Show($"ies {command} on {name}, whole process", $"{medians[0]:F2} s");
        string[] others =
        [
            $"HiGHS alone on {program.Rows.Length:N0} rows and {program.Columns.Length:N0} columns",
            "PyPSA, whole process",
            "PyPSA, reading and optimising only",
        ];
        foreach (var (other, seconds) in others.Zip(medians.Skip(1)))
        {
            Bench.Show($"  {other}", $"{seconds:F2} s: we take {medians[0] / seconds:F2} of that");
        }
    }

    private static double ObjectiveIn(string folder) =>
        (double)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!["pypsa"]!["objective"]!;

    // Without our scaling. Only the solve is timed.
    private static (double Seconds, double Cost) SolveWithDefaults(LinearProgram program)
    {
        var columns = program.Columns.ToArray();
        var rows = program.Rows.ToArray();
        var entries = program.Entries.ToArray().OrderBy(entry => entry.Column).ToArray();
        var starts = new int[columns.Length + 1];
        Array.ForEach(entries, entry => starts[entry.Column + 1]++);
        for (var column = 0; column < columns.Length; column++)
        {
            starts[column + 1] += starts[column];
        }

        using var highs = Highs.Create();
        HighsModel.Check(Highs.SetOption(highs, "output_flag", "false"), "an option");
        var status = Highs.PassModel(
            highs,
            columns.Length,
            rows.Length,
            entries.Length,
            Highs.ByColumn,
            Highs.Minimise,
            offset: 0,
            Array.ConvertAll(columns, column => column.Cost),
            Array.ConvertAll(columns, column => column.Lower),
            Array.ConvertAll(columns, column => column.Upper),
            Array.ConvertAll(rows, row => row.Lower),
            Array.ConvertAll(rows, row => row.Upper),
            starts,
            Array.ConvertAll(entries, entry => entry.Row),
            Array.ConvertAll(entries, entry => entry.Value),
            integrality: null
        );
        HighsModel.Check(status, "the model");
        var clock = Stopwatch.StartNew();
        HighsModel.Check(Highs.Run(highs), "to solve");
        return (clock.Elapsed.TotalSeconds, Highs.Objective(highs));
    }
}

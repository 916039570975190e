using System.Diagnostics;
using System.Text.Json.Nodes;

namespace IesActors.Benchmarks;

internal static class Bench
{
    public static string Reference(string path) => Path.GetFullPath(Path.Combine("..", "shared", path));

    public static void Show(string what, string figure) => Console.WriteLine($"  {what, -58} {figure}");

    public static double Figure(string folder, string key) =>
        (double)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))![key]!;

    /// <summary>The median of what each measurement gives. They take turns, after one round that warms up.</summary>
    public static async Task<double[]> InTurns(int rounds, params Func<Task<double>>[] measurements)
    {
        var figures = Array.ConvertAll(measurements, _ => new List<double>());
        for (var round = 0; round <= rounds; round++)
        {
            foreach (var (measure, list) in measurements.Zip(figures))
            {
                list.Add(await measure());
            }
        }

        return Array.ConvertAll(figures, list => list.Skip(1).Order().ElementAt(rounds / 2));
    }

    public static async Task<double> Seconds(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }

    public static async Task<double> Median(int runs, Func<Task> work) => (await InTurns(runs, () => Seconds(work)))[0];

    public static Task<double> Median(int runs, Action work) => Median(runs, () => Task.Run(work));

    /// <summary>For work of a millisecond or so, which takes many runs to be compiled fully.</summary>
    public static async Task<double> Hot(Action work) =>
        await Median(21, () => Enumerable.Range(0, 100).ToList().ForEach(_ => work())) / 100;

    public static async Task InFolder(Func<string, Task> use)
    {
        var folder = Directory.CreateTempSubdirectory("ies-bench-");
        try
        {
            await use(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The wall time of a process, and its peak resident memory in MB.</summary>
    public static async Task<(double Seconds, double Megabytes)> Cost(
        string program,
        string[] arguments,
        int exitCode = 0,
        params (string Name, string Value)[] environment
    )
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        using var service = new Service(program, arguments, environment);
        for (var exit = service.Process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(50)) != exit; )
        {
            peak = Math.Max(peak, service.PeakBytes());
        }

        return service.Process.ExitCode == exitCode
            ? (clock.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException(service.Log);
    }

    public static async Task<double> Time(string program, params string[] arguments) =>
        (await Cost(program, arguments)).Seconds;

    /// <summary>Runs a study into a folder of its own.</summary>
    public static async Task<(double Seconds, double Megabytes)> Ies(
        string[] arguments,
        Action<string>? inspect = null,
        params (string Name, string Value)[] environment
    )
    {
        var cost = (0.0, 0.0);
        await InFolder(async folder =>
        {
            cost = await Cost("ies", [.. arguments, "--out", folder], 0, environment);
            inspect?.Invoke(folder);
        });
        return cost;
    }
}

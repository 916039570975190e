using System.Diagnostics;
using System.Text;

namespace IesActors.Benchmarks;

internal static class Bench
{
    public static string Reference(string path) => Path.GetFullPath(Path.Combine("..", "shared", path));

    public static void Show(string what, string figure) => Console.WriteLine($"  {what,-58} {figure}");

    /// <summary>The median seconds of several runs, after one that warms up.</summary>
    public static async Task<double> Median(int runs, Func<Task> work)
    {
        var seconds = new List<double>();
        for (var i = 0; i <= runs; i++)
        {
            var clock = Stopwatch.StartNew();
            await work();
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        return seconds.Skip(1).Order().ElementAt(runs / 2);
    }

    public static Task<double> Median(int runs, Action work) => Median(runs, () => Task.Run(work));

    /// <summary>Runs ies into a folder of its own. Returns its wall time and its peak resident memory in MB.</summary>
    public static async Task<(double Seconds, double Megabytes)> Ies(string[] arguments, Action<string>? inspect = null, params (string Name, string Value)[] environment)
    {
        var folder = Directory.CreateTempSubdirectory("ies-bench-");
        try
        {
            var (clock, peak) = (Stopwatch.StartNew(), 0L);
            using var ies = new Service("ies", [.. arguments, "--out", folder.FullName], environment);
            for (var exit = ies.Process.WaitForExitAsync(); await Task.WhenAny(exit, Task.Delay(50)) != exit;)
            {
                peak = Math.Max(peak, ies.PeakBytes());
            }

            var result = ies.Process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak / 1e6) : throw new InvalidOperationException(ies.Log);
            inspect?.Invoke(folder.FullName);
            return result;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

/// <summary>A process that a benchmark starts, and ends.</summary>
internal sealed class Service : IDisposable
{
    private readonly StringBuilder _log = new();

    public Service(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var own = Path.Combine(AppContext.BaseDirectory, program + ".dll");
        var start = File.Exists(own) ? new ProcessStartInfo("dotnet", [own, .. arguments]) : new ProcessStartInfo(program, arguments);
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        Process = Process.Start(start)!;
        Process.OutputDataReceived += Note;
        Process.ErrorDataReceived += Note;
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    public long PeakBytes()
    {
        try
        {
            Process.Refresh();
            return Process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    public async Task<Service> Until(string logged)
    {
        while (!Log.Contains(logged, StringComparison.Ordinal))
        {
            await Task.Delay(Process.HasExited ? throw new InvalidOperationException(Log) : 50);
        }

        return this;
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }

    private void Note(object sender, DataReceivedEventArgs line)
    {
        lock (_log)
        {
            _log.AppendLine(line.Data);
        }
    }
}

using System.Diagnostics;
using System.Text;

namespace IesActors.Benchmarks;

/// <summary>A process that a benchmark starts, and ends.</summary>
internal sealed class Service : IDisposable
{
    private static readonly Dictionary<string, string> Projects = new()
    {
        ["ies"] = "client",
        ["ies-silo"] = "silo",
        ["EmptyProgram"] = "tests/baselines/EmptyProgram",
        ["EmptyHost"] = "tests/baselines/EmptyHost",
    };

    private readonly StringBuilder _log = new();

    public Service(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = Projects.TryGetValue(program, out var project)
            ? new ProcessStartInfo(
                Path.GetFullPath(Path.Combine(project, "bin", "Release", "net10.0", program)),
                arguments
            )
            : new ProcessStartInfo(program, arguments);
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

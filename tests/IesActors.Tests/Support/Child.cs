using System.Collections.Concurrent;
using System.Diagnostics;

namespace IesActors.Tests.Support;

/// <summary>A process that a test started, and ends.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _errors = new();

    public Child(string program, IEnumerable<string> arguments, string folder = null)
    {
        // Arguments such as OTEL_NAME=value and IES_NAME=value set the environment.
        var variables = arguments.Where(IsVariable).Select(variable => variable.Split('=', 2)).ToList();
        var start = new ProcessStartInfo(program, arguments.Where(argument => !IsVariable(argument)))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? "",
        };
        variables.ForEach(variable => start.Environment[variable[0]] = variable[1]);
        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>How long it may run before it is taken to hang.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromMinutes(3);

    public string Output => string.Join('\n', _output);

    public string Errors => string.Join('\n', _errors);

    public int ExitCode => _process.ExitCode;

    public bool HasExited => _process.HasExited;

    public static Child Ies(params string[] arguments) => IesIn(null, arguments);

    public static Child IesIn(string folder, params string[] arguments) =>
        new("dotnet", [Places.Built("client", "ies.dll"), .. arguments], folder);

    public static Child Silo(params string[] arguments) =>
        new("dotnet", [Places.Built("silo", "ies-silo.dll"), .. arguments]);

    /// <summary>Waits for the end, and checks that no stack trace was shown, unless in a server's log.</summary>
    public Child Ends(bool isServer = false)
    {
        Assert.True(_process.WaitForExit(Patience), $"Still running: {Errors}");
        _process.WaitForExit();
        Assert.False(!isServer && Errors.Contains("   at ", StringComparison.Ordinal), Errors);
        return this;
    }

    public Child Exits(int code, bool isServer = false)
    {
        Assert.True(code == Ends(isServer).ExitCode, $"Exit code {ExitCode}, not {code}: {Errors}");
        return this;
    }

    public Child WaitUntil(Func<Child, bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(this); Thread.Sleep(20))
        {
            Assert.True(waited.Elapsed < Patience && !_process.HasExited, $"Waited in vain: {Output} {Errors}");
        }

        return this;
    }

    /// <summary>The addresses of its listening sockets, as Linux writes them.</summary>
    public IEnumerable<string> ListeningAddresses()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        var sockets = new DirectoryInfo($"/proc/{_process.Id}/fd")
            .GetFileSystemInfos()
            .Select(handle => handle.LinkTarget)
            .ToHashSet();
        return Directory
            .GetFiles($"/proc/{_process.Id}/net", "tcp*")
            .SelectMany(File.ReadAllLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields[3] == "0A" && sockets.Contains($"socket:[{fields[9]}]"))
            .Select(fields => fields[1].Split(':')[0]);
    }

    public void Interrupt()
    {
        using var kill = new Child(Places.Program("kill"), ["-TERM", $"{_process.Id}"]);
        kill.Exits(0);
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose() => Kill();

    private static bool IsVariable(string argument) =>
        argument.StartsWith("OTEL_", StringComparison.Ordinal) || argument.StartsWith("IES_", StringComparison.Ordinal);
}

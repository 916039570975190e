using System.ComponentModel;
using System.Globalization;

namespace IesActors.Benchmarks;

/// <summary>What a peer took, and a result by which to see that it did the same work.</summary>
internal sealed record Peer(double Seconds, double Result)
{
    /// <summary>Runs a driver in the Python of IES_PEER_PYTHON. Null, with the reason shown, if the peer is not installed there.</summary>
    public static async Task<Peer?> Run(string name, params string[] arguments)
    {
        string reason;
        try
        {
            var driver = Path.Combine("tests", "IesActors.Benchmarks", "peers", $"with_{name}.py");
            using var python = new Service(
                Environment.GetEnvironmentVariable("IES_PEER_PYTHON") ?? "python3",
                ["-B", "-W", "ignore", driver, .. arguments]
            );
            await python.Process.WaitForExitAsync();
            reason = python.Log.Trim().Split('\n')[^1];
            if (python.Process.ExitCode == 0 && reason.Split(' ') is [var seconds, var result])
            {
                return new(
                    double.Parse(seconds, CultureInfo.InvariantCulture),
                    double.Parse(result, CultureInfo.InvariantCulture)
                );
            }
        }
        catch (Win32Exception error)
        {
            reason = error.Message;
        }

        Bench.Show(name, $"not measured: {reason}");
        return null;
    }

    public static async Task Compare(string name, double seconds, double result, params string[] arguments)
    {
        if (await Run(name, arguments) is { } peer)
        {
            Bench.Show(
                name,
                $"{1000 * peer.Seconds:G3} ms: we are {peer.Seconds / seconds:F1} times faster; results differ by {Math.Abs(peer.Result - result):G1}"
            );
        }
    }
}

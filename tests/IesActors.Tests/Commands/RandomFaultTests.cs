using System.Diagnostics;

namespace IesActors.Tests.Commands;

/// <summary>
/// Kills silos, the client and Redis at random moments of each study. The files must be those of an undisturbed run, or the
/// client must say what went wrong and leave none. IES_FAULT_ROUNDS sets the rounds, and IES_FAULT_SEED the first seed.
/// </summary>
[Collection("Clusters")]
public sealed class RandomFaultTests : IDisposable
{
    private const int MostResumes = 4;

    private readonly string[][] _studies =
    [
        [
            "plan",
            Places.Example("three-bus"),
            "--method",
            "sddp",
            "--gap",
            "0",
            "--set",
            "plan.stages=24",
            "--iterations",
            "200",
        ],
        ["simulate", Places.Example("two-towns"), "--variant", "optimal", "--hosting", "spread"],
        ["size", Places.Reference("cases/expansion/case.yaml")],
        ["plan", Places.Reference("cases/national/case.yaml")],
        ["simulate", Places.Example("wind-trucks"), "--hosting", "spread"],
        ["plan", Places.Example("three-bus"), "--scenarios", "4000"],
        ["size", Places.Reference("cases/battery-sizing/case.yaml")],
        ["flow", Places.Reference("data/power/case1354pegase.m"), "--n-1"],
        ["simulate", Places.Example("village"), "--set", "dispatch.split=3 d"],
    ];

    private readonly Scratch _scratch = new();
    private readonly RedisCluster _cluster = new(silos: 2);
    private readonly Dictionary<string, TimeSpan> _durations = [];

    private enum Fault
    {
        OneSilo,
        Client,
        Redis,
        EmbeddedRun,
        AllSilos,
        RedisWithItsLastWrites,
        DrainedSilo,
    }

    public void Dispose()
    {
        _cluster.Dispose();
        _scratch.Dispose();
    }

    // The counts of studies and faults have no common factor, so the rounds come to every pair of them.
    [Fact]
    public void AFaultLeavesIdenticalFilesOrAClearError()
    {
        var first = Setting("IES_FAULT_SEED", 0);
        var faults = Enum.GetValues<Fault>();
        foreach (var seed in Enumerable.Range(first, Setting("IES_FAULT_ROUNDS", 4)))
        {
            var study = seed % _studies.Length;
            var fault = faults[seed % faults.Length];
            var round = $"Seed {seed}, {fault} in {string.Join(' ', _studies[study])}";
            try
            {
                var outcome = Play(study, fault, new Random(seed), _scratch[$"round-{seed}"]);
                TestContext.Current.SendDiagnosticMessage("{0}: {1}", round, outcome);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(round, error);
            }
        }
    }

    private static int Setting(string name, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : usual;

    private string Play(int study, Fault fault, Random random, string folder)
    {
        var isEmbedded = fault == Fault.EmbeddedRun;

        // An embedded flow keeps nothing to resume from.
        bool HasBegun(string target) =>
            isEmbedded && _studies[study][0] == "flow"
                ? Directory.Exists(RunFolder.UnfinishedIn(target))
                : IsResumable(target);
        Child Start(string target) =>
            (
                isEmbedded
                    ? Child.Ies([.. _studies[study], "--out", target])
                    : _cluster.Ies([.. _studies[study], "--out", target])
            ).WaitUntil(client => HasBegun(target) || client.HasExited);

        _cluster.Restore(silos: 2);
        var expected = _scratch[$"undisturbed-{study}-{isEmbedded}"];
        if (!_durations.TryGetValue(expected, out var duration))
        {
            using var undisturbed = Start(expected);
            var clock = Stopwatch.StartNew();
            undisturbed.Exits(0);
            duration = clock.Elapsed;
            _durations[expected] = duration;
        }

        var wait = duration * random.NextDouble();
        var client = Start(folder);
        var news = new List<string>();
        try
        {
            // The study may be quicker than it was the first time, and a fault after its end would prove nothing.
            for (Thread.Sleep(wait); client.HasExited; Thread.Sleep(wait))
            {
                Assert.True(wait > TimeSpan.FromMilliseconds(1), "The study ends before any fault can come.");
                client.Exits(0);
                client.Dispose();
                Directory.Delete(folder, recursive: true);
                wait /= 2;
                client = Start(folder);
            }

            var wasKilled = Strike(fault, client, random);
            for (var resumes = 0; wasKilled || !Succeeds(client, news); resumes++)
            {
                if (!IsResumable(folder) || resumes == MostResumes)
                {
                    // Only a loss of data, or a client that had just ended, may leave nothing to resume.
                    Assert.True(wasKilled || fault == Fault.RedisWithItsLastWrites, client.Errors);
                    break;
                }

                _cluster.Restore(silos: 2);
                client = Child.Ies("resume", folder);
                wasKilled = false;
            }
        }
        finally
        {
            client.Dispose();
        }

        if (client.ExitCode != 0 && !File.Exists(Path.Combine(folder, "run.json")))
        {
            Assert.False(File.Exists(Path.Combine(folder, "summary.json")));
            return $"no files. {string.Join(' ', news)}";
        }

        // A killed client cannot remove its lock.
        File.Delete(Path.Combine(folder, ".ies-lock"));
        ResultFiles.AssertIdentical(expected, folder);
        Directory.Delete(folder, recursive: true);
        return $"identical. {string.Join(' ', news)}";
    }

    private static bool IsResumable(string folder) =>
        File.Exists(Path.Combine(folder, ".ies-unfinished", "ticket.json"));

    private static bool Succeeds(Child client, List<string> news)
    {
        var lines = client.Ends().Errors.Split('\n').Where(line => line.Length > 0 && char.IsLetter(line[0])).ToList();
        news.AddRange(lines);
        if (client.ExitCode != 0)
        {
            Assert.Contains(lines, line => line.Contains("Redis") || line.Contains("silo") || line.Contains("cluster"));
            Assert.DoesNotContain("fault of the program", client.Errors);
        }

        return client.ExitCode == 0;
    }

    // Returns whether it has killed the client.
    private bool Strike(Fault fault, Child client, Random random)
    {
        switch (fault)
        {
            case Fault.Client or Fault.EmbeddedRun:
                client.Kill();
                return client.ExitCode != 0;
            case Fault.OneSilo:
                random.Pick(_cluster.Silos).Kill();
                break;
            case Fault.DrainedSilo:
                var leaving = random.Pick(_cluster.Silos);
                leaving.Interrupt();
                leaving.Exits(0, isServer: true);
                break;
            case Fault.AllSilos:
                _cluster.Silos.ForEach(silo => silo.Kill());
                _cluster.Restore(silos: 1);
                break;
            default:
                _cluster.StopRedis();
                _cluster.ForgetLastWrites(bytes: fault == Fault.Redis ? 0 : random.Next(1, 200_000));
                Thread.Sleep(random.Next(3000));
                _cluster.StartRedis();

                // Silos that Redis has forgotten leave within seconds, and are started again as by a supervisor.
                Thread.Sleep(fault == Fault.Redis ? 0 : 8000);
                _cluster.Restore(silos: 2);
                break;
        }

        return false;
    }
}

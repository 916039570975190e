using System.Runtime.InteropServices;
using System.Text;
using IesActors.Grains;
using IesActors.Studies;
using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Economics;
using IesActors.Studies.Simulating;

namespace IesActors.Tests.Support;

/// <summary>One attempt at a simulation and its appraisal, with its results in memory.</summary>
internal sealed class StudyAttempt : ISimulationHost
{
    private readonly Case _system;
    private readonly List<SimulationChunk> _chunks;
    private readonly Func<Task<IActorHost>> _actors;

    /// <summary>The chunks are those that an earlier attempt has written. Its actors are packed unless others are given.</summary>
    public StudyAttempt(
        Case system,
        ICheckpoints checkpoints,
        IEnumerable<SimulationChunk> written = null,
        Func<Task<IActorHost>> actors = null
    )
    {
        _system = system;
        _actors = actors;
        _chunks = [.. written ?? []];
        Summary = Task.Run(new SimulationStudy(system, this, checkpoints, new()).Run).GetAwaiter().GetResult();
    }

    public Summary Summary { get; }

    public int StepsWritten => _chunks.Sum(chunk => chunk.Steps);

    /// <summary>The progress of the appraisal, each time that it was told.</summary>
    public List<double> Appraised { get; } = [];

    /// <summary>Of a split run's parts. Each solves one window.</summary>
    public int Tasks { get; private set; }

    /// <summary>Runs a case with a checkpoint wherever it can have one, and again from some of them. Returns them all.</summary>
    public static List<SimulationCheckpoint> AssertGoesOnAlike(
        Case system,
        int tries = 4,
        Func<Task<IActorHost>> actors = null
    )
    {
        var plain = new StudyAttempt(system, NoCheckpoints.Instance);
        var every = new EveryCheckpoint();
        var saving = new StudyAttempt(system, every, actors: actors);
        plain.AssertSameAs(saving);
        var states = every.Saved.ConvertAll(json => Parcel.FromJson<SimulationCheckpoint>(json));
        for (var i = states.Count - 1; i >= 0; i -= 1 + (states.Count / tries))
        {
            // The journal is often ahead of the checkpoint.
            var step = states[i].Ended.Count > 0 ? int.MaxValue : states[i].Current.Step + (i % 3);
            var later = new EveryCheckpoint(every.Saved[i]);
            var resumed = new StudyAttempt(system, later, saving.ChunksBefore(step), actors);
            plain.AssertSameAs(resumed);

            // A run that started again would pass more checkpoints than were left.
            Assert.InRange(later.Saved.Count, 0, states.Count - i);
        }

        return states;
    }

    public Task<IActorHost> StartActors() =>
        _actors?.Invoke() ?? Task.FromResult<IActorHost>(new PackedActors(_system));

    public void NoteAppraisal(double runs) => Appraised.Add(runs);

    public Task Write(SimulationChunk chunk)
    {
        Assert.Equal(StepsWritten, chunk.FirstStep);
        _chunks.Add(chunk);
        return Task.CompletedTask;
    }

    // The parts take turns, so that several are under way at a checkpoint.
    public Task SolveParts(PartQueue queue, Alternative alternative, TimeSpan? timeLimit, CancellationToken cancel) =>
        Task.Run(
            async () =>
            {
                var runner = new PartRunner(alternative.Of(_system), new() { Idle = alternative.IdleIn(_system) })
                {
                    Slice = TimeSpan.Zero,
                };
                while (!queue.IsFinished)
                {
                    var change = queue.Change;
                    if (queue.Take(workers: 9) is not { } task)
                    {
                        await change.WaitAsync(cancel);
                        continue;
                    }

                    Tasks++;
                    var sent = Parcel.FromJson<PartTask>(Parcel.ToJson(task));
                    queue.Return(task, Parcel.FromJson<PartResult>(Parcel.ToJson(runner.Run(sent))));
                }
            },
            cancel
        );

    public IEnumerable<SimulationChunk> ChunksBefore(int step) => _chunks.Where(chunk => chunk.FirstStep < step);

    public void AssertSameAs(StudyAttempt other)
    {
        static byte[] Frames(StudyAttempt attempt) =>
            [.. MemoryMarshal.AsBytes<double>([.. attempt._chunks.SelectMany(chunk => chunk.Frames)])];

        Assert.Equal(
            Encoding.UTF8.GetString(Parcel.ToJson(Summary)),
            Encoding.UTF8.GetString(Parcel.ToJson(other.Summary))
        );
        Assert.Equal(
            _chunks.SelectMany(chunk => chunk.Violations),
            other._chunks.SelectMany(chunk => chunk.Violations)
        );
        Assert.True(Frames(this).AsSpan().SequenceEqual(Frames(other)), "The steps differ.");
    }
}

using System.Diagnostics;
using System.IO.Compression;
using IesActors.Input.TimeSeries;
using IesActors.Networks.Power;
using IesActors.Optimization;

namespace IesActors.Grains.Runs;

/// <summary>The state from which a study can go on. A run keeps only its newest.</summary>
/// <param name="Build">The code that wrote it. Other code may lay its state out differently, and does not read it.</param>
/// <param name="Variant">The variant under way.</param>
/// <param name="After">The journal's end at the time. It holds only while the journal has that entry.</param>
/// <param name="Spent">The time that the variant has worked, over all attempts.</param>
/// <param name="Done">The run's progress, from 0 to 1.</param>
/// <param name="State">The study's own record, as compressed JSON.</param>
internal sealed record Checkpoint(
    string Build,
    int Variant,
    JournalEnd After,
    TimeSpan Spent,
    double Done,
    byte[] State
)
{
    public static string ThisBuild { get; } =
        string.Concat(
            new[]
            {
                typeof(Checkpoint),
                typeof(Summary),
                typeof(Case),
                typeof(Series),
                typeof(LinearProgram),
                typeof(PowerFlow),
            }.Select(type => type.Module.ModuleVersionId.ToString("N"))
        );
}

/// <summary>The checkpoints of one attempt at one variant, and its clock.</summary>
/// <param name="last">What it goes on from.</param>
/// <param name="keep">Stores a state, with the time worked so far.</param>
internal sealed class Checkpoints(Checkpoint? last, Func<byte[], TimeSpan, Task> keep) : ICheckpoints
{
    // A fault then costs at most this share of the work, and the saving at most the same.
    private const double Share = 0.05;
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(2);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due = ShortestPause;

    /// <summary>The time worked so far. What a fault has undone does not count.</summary>
    public TimeSpan Spent => (last?.Spent ?? TimeSpan.Zero) + _clock.Elapsed;

    public bool IsDue => _clock.Elapsed >= _due;

    public T? Last<T>()
        where T : class => last is null ? null : Parcel.FromJson<T>(Packing.Expand(last.State));

    public async Task Save<T>(T state)
        where T : class
    {
        var began = _clock.Elapsed;
        var packed = Packing.Compress(Parcel.ToJson(state), CompressionLevel.Fastest);
        var cost = _clock.Elapsed - began;
        await keep(packed, Spent);

        var pause = Math.Clamp(Share * Spent.TotalSeconds, ShortestPause.TotalSeconds, LongestPause.TotalSeconds);
        _due = _clock.Elapsed + TimeSpan.FromSeconds(Math.Max(pause, cost.TotalSeconds / Share));
    }
}

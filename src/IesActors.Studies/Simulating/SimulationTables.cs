using IesActors.Studies.Flows;

namespace IesActors.Studies.Simulating;

/// <summary>Writes a simulation's tables chunk by chunk, so that memory does not grow with the run.</summary>
internal sealed class SimulationTables : IDisposable
{
    private readonly Horizon _time;
    private readonly int _width;
    private readonly bool _isScheduled;
    private readonly FrameWriter _frames;
    private readonly CsvTable _violations;

    /// <param name="system">The case.</param>
    /// <param name="folder">Where the tables go.</param>
    /// <param name="stored">The layout that came with the frames. Null for those of release 0.1.0.</param>
    public SimulationTables(Case system, RunFolder folder, FrameLayout? stored)
    {
        var layout = stored ?? ReleasedLayout.Of(system);
        _isScheduled = system.IsScheduled;
        _time = system.Horizon;
        _width = layout.Width;
        if (stored is not null)
        {
            ChartList.Of(system).Write(folder);
        }

        _frames = new FrameWriter(folder, layout.Tables, ["time"]);
        _violations = Violations.OpenTable(folder, timed: true, _isScheduled);
    }

    public void Write(SimulationChunk chunk)
    {
        if (chunk.Frames.Length != chunk.Steps * _width)
        {
            throw new InputException(
                new Location("the stored run"),
                "Its results do not fit its case as this release reads it. Fetch them with the release that made them, or run the case again."
            );
        }

        for (var i = 0; i < chunk.Steps; i++)
        {
            _frames.Write([_time.Describe(chunk.FirstStep + i)], chunk.Frames.AsSpan(i * _width, _width));
        }

        Violations.Write(_violations, chunk.Violations, _time, _isScheduled);
    }

    public void Dispose()
    {
        _frames.Dispose();
        _violations.Dispose();
    }
}

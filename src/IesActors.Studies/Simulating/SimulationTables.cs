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

    public SimulationTables(Case system, RunFolder folder)
    {
        var layout = new SimulationLayout(system);
        _isScheduled = system.IsScheduled;
        _time = system.Horizon;
        _width = layout.Width;
        ChartList.Of(system).Write(folder);
        _frames = new FrameWriter(folder, layout.Tables, ["time"]);
        _violations = Violations.OpenTable(folder, timed: true, _isScheduled);
    }

    public void Write(SimulationChunk chunk)
    {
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

using IesActors.Studies.Simulating;

namespace IesActors.Tests.Simulating;

public class AllocationTests
{
    // The second half of the run is measured, once every list has grown to its size. A forecast by least squares would allocate once a day.
    [Theory]
    [InlineData("starter", "dispatch.method=rules")]
    [InlineData("two-towns", "assets.south_peaker.strategy.forecast=kalman")]
    [InlineData("wind-trucks")]
    public void APackedStepAllocatesNothing(string example, params string[] changes)
    {
        var (system, before, after) = (CaseSource.Open(Places.Example(example), changes).Load(Study.Simulate), 0L, 0L);
        void Note(int step, ReadOnlySpan<double> readings, in StepBalance balance) =>
            (before, after) = (
                step == system.Horizon.Periods / 2 ? GC.GetAllocatedBytesForCurrentThread() : before,
                GC.GetAllocatedBytesForCurrentThread()
            );
        Simulation.RunPacked(system, observe: Note, cancel: TestContext.Current.CancellationToken);
        Assert.Equal(0, after - before);
    }
}

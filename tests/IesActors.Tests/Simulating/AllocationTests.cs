using IesActors.Studies.Simulating;

namespace IesActors.Tests.Simulating;

public class AllocationTests
{
    // The second half of the run is measured, once every list has grown to its size.
    [Theory]
    [InlineData("starter")]
    [InlineData("two-towns")]
    [InlineData("wind-trucks")]
    public void APackedStepAllocatesNothing(string example)
    {
        var (system, before, after) = (CaseSource.Open(Places.Example(example)).Load(Study.Simulate), 0L, 0L);
        void Note(int step, ReadOnlySpan<double> readings, in StepBalance balance) =>
            (before, after) = (step == system.Horizon.Periods / 2 ? GC.GetAllocatedBytesForCurrentThread() : before, GC.GetAllocatedBytesForCurrentThread());
        Simulation.RunPacked(system, observe: Note, cancel: TestContext.Current.CancellationToken);
        Assert.Equal(0, after - before);
    }
}

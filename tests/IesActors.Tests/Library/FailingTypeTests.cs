using IesActors.Library;
using IesActors.Library.Extending;

namespace IesActors.Tests.Library;

public sealed class FailingTypeTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly ManualResetEventSlim _released = new();

    public void Dispose()
    {
        _released.Set();
        _scratch.Dispose();
    }

    // The cluster would take a timeout for a passing fault of its own, and try again.
    [Fact]
    public async Task AnExceptionFailsTheRunWithTheAssetAndTheStep()
    {
        CustomAsset.Register("test_throwing", _ => new Troubled(() => throw new TimeoutException("No licence.")));
        Assert.EndsWith("TimeoutException: No licence.", await Failure("test_throwing"));
    }

    [Fact]
    public async Task SoDoesAWatchedTypeThatHangs()
    {
        CustomAsset.Register("test_hanging", _ => new Troubled(_released.Wait));
        RegisteredAsset.Patiences["test_hanging"] = TimeSpan.FromSeconds(3);
        Assert.EndsWith("It did not answer within 3 s.", await Failure("test_hanging"));
    }

    private async Task<string> Failure(string type)
    {
        var yaml = Cases.Yaml(4, $"grid: {{type: grid, bus: b}}\nown: {{type: {type}, bus: b}}");
        var system = EnergyCase.Load(_scratch.Write("case.yaml", yaml));
        var error = await Assert.ThrowsAsync<StudyException>(() =>
            system.SimulateAsync(_scratch["out"], cancel: TestContext.Current.CancellationToken)
        );
        Assert.Equal(FailureKind.Fault, error.Kind);
        Assert.StartsWith("Asset own failed at 2026-01-01T02:00:00+00:00 (step 3): ", error.Message);
        return error.Message;
    }

    private sealed class Troubled(Action trouble) : CustomAsset
    {
        public override AssetOffer Offer(int period) => default;

        public override void Commit(AssetOutcome outcome)
        {
            if (outcome.Step == 2)
            {
                trouble();
            }
        }
    }
}

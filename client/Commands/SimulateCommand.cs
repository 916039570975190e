using IesActors.Grains.Cases;
using IesActors.Grains.Simulating;

namespace IesActors.Client.Commands;

internal sealed class SimulateCommand : StudyCommand
{
    private readonly Option<ActorHosting> _hosting = new("--hosting")
    {
        Description = "A grain for each asset on one silo (the default), the same spread over all silos, or all packed in one grain. Results are identical.",
        HelpName = "grains|spread|packed",
    };

    public SimulateCommand()
        : base("simulate", "Steps the assets through time, with power and gas flow at each step.") => Add(_hosting);

    protected override async Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var shared = new SharedCase(Open(arguments));
        var steps = shared.Load(Study.Simulate).Horizon.Periods;
        using var folder = OpenFolder(arguments);
        var (summary, _) = await OnCluster(arguments, async cluster =>
        {
            using var progress = new ProgressBar();
            return await SimulationRun.Run(cluster, shared, arguments.GetValue(_hosting), folder, done => progress.Show((double)done / steps, $"step {done} of {steps}"), cancel);
        });
        Finish(folder, summary, shared.Source.Bundle(), Headlines.OfSimulation(summary));
        return ExitCodes.Done;
    }
}

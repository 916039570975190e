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
        : base(RunKind.Simulate, "Steps the assets through time, with power and gas flow at each step.") => Add(_hosting);

    protected override RunRequest Complete(RunRequest request, ParseResult arguments) => request with { Hosting = Choice(arguments, _hosting) };
}

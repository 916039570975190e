using IesActors.Grains.Simulating;

namespace IesActors.Client.Commands;

internal sealed class SimulateCommand : StudyCommand
{
    private readonly Option<ActorHosting> _hosting = new("--hosting")
    {
        Description =
            "A grain for each asset on one silo (the default), the same spread over all silos, or all packed in one grain. Results are identical.",
        HelpName = "grains|spread|packed",
    };

    private readonly PolicyOption _policy = new(
        "Reservoirs and gas stores bid the marginal values of the plan in this run folder."
    );

    public SimulateCommand()
        : base(RunKind.Simulate, "Steps the assets through time, with power and gas flow at each step.") =>
        Array.ForEach<Option>([_hosting, _policy], Add);

    protected override RunRequest Complete(RunRequest request, ParseResult arguments, CaseSource source)
    {
        _policy.AttachTo(source, arguments);
        return request with { Hosting = Choice(arguments, _hosting) };
    }
}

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

    private readonly PolicyOption _policy = new("Values the stores by the plan in this run folder.");

    private readonly Option<string> _timeLimit = TimeLimitOption(
        "Ends each window's search among starts and stops after this long, and not after a fixed amount of work"
    );

    public SimulateCommand()
        : base(RunKind.Simulate, "Steps the assets through time, with power and gas flow at each step.") =>
        Array.ForEach<Option>([_hosting, _policy, _timeLimit], Add);

    protected override RunRequest Complete(RunRequest request, ParseResult arguments, CaseSource source)
    {
        _policy.AttachTo(source, arguments);
        var limit = TimeLimit(arguments, _timeLimit);
        if (limit is not null && request.Scenarios is not null)
        {
            throw new InputException(
                new Location("--scenarios"),
                "--time-limit is for one simulation. Leave it out, or choose a scenario with --scenario."
            );
        }

        return request with
        {
            Hosting = Choice(arguments, _hosting),
            Plan = request.Plan with { TimeLimit = limit },
        };
    }
}

using IesActors.Input.Units;
using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Client.Commands;

internal sealed class SddpOptionSet
{
    private const int MostOutcomes = 2000;
    private const int MostScenarios = 100_000;

    private readonly Option<int?> _outcomes = new("--outcomes")
    {
        Description = "SDDP: the most outcomes of a stage; more are sampled. The default is 100.",
        HelpName = "N",
    };
    private readonly Option<int?> _iterations = new("--iterations")
    {
        Description = "SDDP: the most iterations. Zero runs --policy as it is.",
        HelpName = "N",
    };
    private readonly Option<string> _tail = new("--cvar")
    {
        Description = "SDDP: plans for the costliest share of each stage's outcomes: 20%.",
        HelpName = "SHARE",
    };
    private readonly Option<string> _weight = new("--cvar-weight")
    {
        Description = "SDDP: the weight of that against the mean. The default is 1.",
        HelpName = "SHARE",
    };
    private readonly PolicyOption _policy = new("SDDP: starts from the policy in this run folder.");

    public SddpOptionSet(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [_outcomes, _iterations, _tail, _weight, _policy];

    public void Forbid(ParseResult arguments)
    {
        if (All.FirstOrDefault(option => arguments.GetResult(option) is not null) is { } given)
        {
            throw new InputException(new Location(given.Name), "This needs --method sddp.");
        }
    }

    public SddpOptions Read(ParseResult arguments, RunRequest request, CaseSource source)
    {
        var (options, hasPolicy) = (new SddpOptions(), _policy.AttachTo(source, arguments));
        var (tail, weight) = (
            CaseCommand.Quantity(arguments.GetValue(_tail), _tail, Measure.Share, below: 1),
            CaseCommand.Quantity(arguments.GetValue(_weight), _weight, Measure.Share, below: 1 + 1e-12)
        );
        options = new()
        {
            Outcomes = arguments.GetValue(_outcomes) ?? options.Outcomes,
            MostIterations = arguments.GetValue(_iterations) ?? options.MostIterations,
            Scenarios = request.Scenarios?.Count ?? options.Scenarios,
            Risk = new(tail ?? 1, weight ?? 1),
        };
        var (name, fault) = options switch
        {
            { Outcomes: < 1 or > MostOutcomes } => (_outcomes.Name, $"Give a number from 1 to {MostOutcomes}."),
            _ when options.MostIterations < (hasPolicy ? 0 : 1) => (
                _iterations.Name,
                "Give 1 or more, or 0 with --policy."
            ),
            { Scenarios: < 2 or > MostScenarios } => (
                "--scenarios",
                $"SDDP simulates its policy on 2 to {MostScenarios} scenarios."
            ),
            _ when tail == 0 || (tail is null && weight is not null) => (
                _tail.Name,
                "Give a share above 0, such as 20%."
            ),
            _ when request.Scenario is not null
                    || request.Scenarios is { Precision: not null } or { MainFigure: not null } => (
                "--method",
                "SDDP takes no --scenario, --precision or --figure."
            ),
            _ => (null, null),
        };
        return name is null ? options : throw new InputException(new Location(name), fault!);
    }
}

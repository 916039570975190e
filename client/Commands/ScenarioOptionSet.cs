using IesActors.Input.Units;
using IesActors.Studies.Scenarios;

namespace IesActors.Client.Commands;

internal sealed class ScenarioOptionSet
{
    private const int MostScenarios = ScenarioOptions.MostScenarios;

    private readonly Option<int?> _count = new("--scenarios")
    {
        Description = "Runs this many draws of the case's uncertainty.",
        HelpName = "N",
    };
    private readonly Option<int?> _one = new("--scenario")
    {
        Description = "Replays one scenario in full detail.",
        HelpName = "K",
    };
    private readonly Option<long> _seed = new("--seed")
    {
        Description = "The seed of everything random.",
        HelpName = "S",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> _precision = new("--precision")
    {
        Description = "Stops once the main figure's mean is known to this share: 0.5%.",
        HelpName = "SHARE",
    };
    private readonly Option<string> _figure = new("--figure")
    {
        Description = "The main figure. The default is a plan's total_cost, and a simulation's yearly profit.",
        HelpName = "PATH",
    };
    private readonly Option<bool> _parquet = new("--parquet") { Description = "Also writes scenarios.parquet." };

    public ScenarioOptionSet(Command command) =>
        Array.ForEach<Option>([_count, _one, _seed, _precision, _figure, _parquet], command.Add);

    public RunRequest AddTo(RunRequest request, ParseResult arguments)
    {
        var (count, one) = (arguments.GetValue(_count), arguments.GetValue(_one));
        var options = new ScenarioOptions(
            count ?? 0,
            CaseCommand.Quantity(arguments.GetValue(_precision), _precision, Measure.Share, below: 1),
            arguments.GetValue(_figure),
            arguments.GetValue(_parquet)
        );
        if (
            count is < 1 or > MostScenarios
            || one is < 1 or > MostScenarios
            || (count is null && options != new ScenarioOptions(0))
        )
        {
            throw new InputException(
                new Location(one is < 1 or > MostScenarios ? _one.Name : _count.Name),
                $"Give a number from 1 to {MostScenarios}. --precision, --figure and --parquet need --scenarios."
            );
        }

        // Adding --scenario to the command of a fan-out replays one of its draws.
        return request with
        {
            Seed = arguments.GetValue(_seed),
            Scenario = one,
            Scenarios = count is null || one is not null ? null : options,
        };
    }
}

using IesActors.Input.Units;
using IesActors.Studies.Planning;

namespace IesActors.Client.Commands;

internal sealed class PlanCommand : StudyCommand
{
    private readonly Option<PlanMethod> _method = new("--method")
    {
        Description =
            "Dual dynamic programming (the default), its stochastic form, or the whole horizon at once as a cross-check.",
        HelpName = "ddp|sddp|direct",
    };

    private readonly Option<PlanScheme> _scheme = new("--scheme")
    {
        Description =
            "For pipe segments: relax them and search afterwards (the default), or solve exact stages forward, as the planning paper does.",
        HelpName = "relaxed|paper",
    };

    private readonly Option<string> _gap = new("--gap")
    {
        Description = "The proven gap at which to stop: 0.001 or 0.1%.",
        HelpName = "G",
    };
    private readonly Option<string> _timeLimit = TimeLimitOption("Stops with the best plan so far");
    private readonly Option<bool> _mps = new("--mps") { Description = "Also writes the whole model as model.mps." };
    private readonly SddpOptionSet _sddp;

    public PlanCommand()
        : base(RunKind.Plan, "Finds the least-cost operation over months or years, with nodal prices.")
    {
        Array.ForEach<Option>([_method, _scheme, _gap, _timeLimit, _mps], Add);
        _sddp = new SddpOptionSet(this);
    }

    protected override RunRequest Complete(RunRequest request, ParseResult arguments, CaseSource source)
    {
        var isSddp = Choice(arguments, _method) == PlanMethod.Sddp;
        if (!isSddp)
        {
            _sddp.Forbid(arguments);
        }
        else if (arguments.GetValue(_mps) || arguments.GetValue(_scheme) != PlanScheme.Relaxed)
        {
            throw new InputException(new Location(_method.Name), "SDDP takes no --mps or --scheme.");
        }

        var limit = TimeLimit(arguments, _timeLimit);
        if (
            request.Scenarios is not null
            && !isSddp
            && (limit is not null || arguments.GetValue(_mps) || arguments.GetValue(_scheme) != PlanScheme.Relaxed)
        )
        {
            throw new InputException(
                new Location("--scenarios"),
                "--time-limit, --mps and --scheme are for one plan. Leave them out, or choose a scenario with --scenario."
            );
        }

        return request with
        {
            Plan = new()
            {
                Method = Choice(arguments, _method),
                Scheme = Choice(arguments, _scheme),
                Gap = Quantity(arguments.GetValue(_gap), _gap, Measure.Share, below: 1),
                TimeLimit = limit,
                WritesMps = arguments.GetValue(_mps),
                Sddp = isSddp ? _sddp.Read(arguments, request, source) : new(),
            },
        };
    }
}

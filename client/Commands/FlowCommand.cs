using IesActors.Input.Files;
using IesActors.Model.Grids;
using IesActors.Studies.Flows;
using IesActors.Studies.Simulating;

namespace IesActors.Client.Commands;

internal sealed class FlowCommand : CaseCommand
{
    private readonly OutputOptions _output;
    private readonly Option<bool> _dc = new("--dc") { Description = "Uses the lossless DC model." };
    private readonly Option<bool> _reactiveLimits = new("--q-limits")
    {
        Description = "A bus whose generators reach a reactive limit gives up its voltage.",
    };

    public FlowCommand()
        : base(
            "flow",
            "Solves one power or gas flow: of a MATPOWER, GasLib or matgas file, or of a case's first step.",
            "FILE"
        )
    {
        _output = new OutputOptions(this);
        Add(_dc);
        Add(_reactiveLimits);
    }

    protected override async Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var (dc, reactiveLimits) = (arguments.GetValue(_dc), arguments.GetValue(_reactiveLimits));
        if (dc && reactiveLimits)
        {
            throw new InputException(
                new Location("--q-limits"),
                "A DC flow has no reactive power. Leave out --dc or --q-limits."
            );
        }

        if (IsMatpower(arguments) && Assignments(arguments).Length == 0)
        {
            var file = DiskFiles.Read(FileOf(arguments), new Location(FileOf(arguments)));
            var network = MatpowerCase.Of(file);
            using var results = _output.Open(arguments);
            var summary = FlowStudy.Run(network, dc, reactiveLimits, results);

            // No bus was left to take over from a reference at its limit.
            var passesLimits =
                reactiveLimits && summary["violations.reactive_low"] + summary["violations.reactive_high"] > 0;
            if (passesLimits)
            {
                summary.Warnings.Add(
                    "No solution keeps to the reactive limits. These results pass them at the last bus that holds its voltage."
                );
            }

            var code = Show(
                FlowRun.Finish(results, summary, new CaseBundle(file, [], []), CommandText.Of(arguments)),
                results
            );
            return passesLimits ? ExitCodes.NoSolution : code;
        }

        var source = Open(
            arguments,
            dc ? ["power.model=dc"]
                : reactiveLimits ? ["power.reactive_limits=true"]
                : []
        );
        var system = source.Load(Study.Flow);
        using var folder = _output.Open(arguments);
        return Show(await FlowRun.Solve(source, system, folder, CommandText.Of(arguments)), folder);
    }

    private static int Show(Summary summary, RunFolder folder)
    {
        SummaryPrinter.Print([("", summary)], Headlines.Of(summary), folder.Path);
        return summary.Numbers.GetValueOrDefault("gas_shortage_m3_h") > StepBalance.Negligible
            ? ExitCodes.NoSolution
            : ExitCodes.Done;
    }
}

using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Model.Grids;
using IesActors.Studies.Flows;
using IesActors.Studies.Simulating;

namespace IesActors.Client.Commands;

internal sealed class FlowCommand : CaseCommand
{
    private static readonly string[] OptimalDispatch = ["dispatch.method=optimal", CaseFlow.FirstStepOnly];
    private static readonly string[] OtherSections = ["assets", "gas", "reserves", "dispatch"];
    private static readonly string[] KeysOfAFile = ["file", "load_scale", "model", "reactive_limits", "cost_segments"];

    private readonly OutputOptions _output;
    private readonly Option<bool> _dc = new("--dc") { Description = "Uses the lossless DC model." };
    private readonly Option<bool> _reactiveLimits = new("--q-limits")
    {
        Description = "A bus whose generators reach a reactive limit gives up its voltage.",
    };
    private readonly Option<bool> _optimal = new("--optimal")
    {
        Description = "Finds the least-cost flow that keeps every limit, and its prices.",
    };
    private readonly Option<bool> _outages = new("--n-1")
    {
        Description = "Solves the flows after the loss of each line, pipe and compressor, and ranks these outages.",
    };
    private readonly Option<int?> _workers = ClusterOptionSet.Workers(
        "For --n-1: the most outages solved at a time. The default is one for each core."
    );

    public FlowCommand()
        : base(
            "flow",
            "Solves one power or gas flow: of a MATPOWER, GasLib or matgas file, or of a case's first step.",
            "FILE"
        )
    {
        _output = new OutputOptions(this);
        Array.ForEach<Option>([_dc, _reactiveLimits, _optimal, _outages, _workers], Add);
    }

    protected override async Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var options = OptionsOf(arguments) with { Cancel = cancel };
        if (IsMatpower(arguments) && Assignments(arguments).Length == 0)
        {
            var file = DiskFiles.Read(FileOf(arguments), new Location(FileOf(arguments)));
            return await SolveFile(MatpowerCase.Of(file), new CaseBundle(file, [], []), options, arguments);
        }

        string[] model =
            options.IsDc ? ["power.model=dc"]
            : options.KeepsReactiveLimits ? ["power.reactive_limits=true"]
            : [];
        var source = Open(arguments, model);
        if (options.IsOptimal && source.IsGasFile)
        {
            throw new InputException(
                new Location(FileOf(arguments)),
                "A gas network file has no costs. Leave out --optimal, or write it out with 'ies import' and give its supplies a price."
            );
        }

        if (options.IsOptimal && OnlyNamesAFile(source.Document))
        {
            var power = source.Load(Study.Flow).Power;
            options = options with
            {
                IsDc = power.Settings.Model == FlowModel.Dc,
                KeepsReactiveLimits = power.Settings.ReactiveLimits,
                LoadScale = power.Settings.LoadScale[0],
            };
            return await SolveFile(power.File!, source.Bundle(), options, arguments);
        }

        source = options.IsOptimal ? Open(arguments, [.. model, .. OptimalDispatch]) : source;
        var system = source.Load(Study.Flow);
        using var folder = _output.Open(arguments);
        var summary = await WithProgress(options, given =>
            FlowRun.Solve(source, system, folder, CommandText.Of(arguments), given)
        );
        Show(summary, folder);

        // An optimal flow leaves gas undelivered only at the case's own price for that.
        return !options.IsOptimal && summary["gas_shortage_m3_h"] > StepBalance.Negligible
            ? ExitCodes.NoSolution
            : ExitCodes.Done;
    }

    private static bool OnlyNamesAFile(MapNode document) =>
        OtherSections.All(section => document[section] is null)
        && document["power"] is MapNode power
        && power["file"] is ScalarNode
        && power.Entries.All(entry => KeysOfAFile.Contains(entry.Key));

    private static async Task<Summary> WithProgress(FlowOptions options, Func<FlowOptions, Task<Summary>> solve)
    {
        using var bar = new ProgressBar();
        return await solve(options with { Report = progress => bar.Show(progress.Done, progress.Status) });
    }

    private static void Show(Summary summary, RunFolder folder) =>
        SummaryPrinter.Print([("", summary)], Headlines.Of(summary), folder.Path);

    private FlowOptions OptionsOf(ParseResult arguments)
    {
        if (arguments.GetValue(_dc) && arguments.GetValue(_reactiveLimits))
        {
            throw new InputException(
                new Location("--q-limits"),
                "A DC flow has no reactive power. Leave out --dc or --q-limits."
            );
        }

        if (arguments.GetValue(_workers) is not null && !arguments.GetValue(_outages))
        {
            throw new InputException(
                new Location("--workers"),
                "A single flow has one worker. Add --n-1, or leave out --workers."
            );
        }

        return new()
        {
            IsDc = arguments.GetValue(_dc),
            KeepsReactiveLimits = arguments.GetValue(_reactiveLimits),
            IsOptimal = arguments.GetValue(_optimal),
            ScreensOutages = arguments.GetValue(_outages),
            Workers = arguments.GetValue(_workers) ?? Environment.ProcessorCount,
        };
    }

    private async Task<int> SolveFile(MatpowerCase file, CaseBundle input, FlowOptions options, ParseResult arguments)
    {
        using var folder = _output.Open(arguments);
        var summary = await WithProgress(options, given =>
            Task.FromResult(new MatpowerFlow(file, given, folder).Run())
        );

        // No bus was left to take over from a reference at its limit.
        var passesLimits =
            options.KeepsReactiveLimits && summary["violations.reactive_low"] + summary["violations.reactive_high"] > 0;
        if (passesLimits)
        {
            summary.Warnings.Add(
                "No solution keeps to the reactive limits. These results pass them at the last bus that holds its voltage."
            );
        }

        Show(FlowRun.Finish(folder, summary, input, CommandText.Of(arguments)), folder);
        return passesLimits ? ExitCodes.NoSolution : ExitCodes.Done;
    }
}

using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Model.Grids;
using IesActors.Studies.Flows;
using IesActors.Studies.Flows.Outages;

namespace IesActors.Client.Commands;

internal sealed class FlowCommand : CaseCommand
{
    private static readonly string[] OptimalDispatch = ["dispatch.method=optimal", CaseFlow.FirstStepOnly];
    private static readonly string[] OtherSections = ["assets", "gas", "reserves", "dispatch"];
    private static readonly string[] KeysOfAFile = ["file", "load_scale", "model", "reactive_limits", "cost_segments"];

    private readonly OutputOptions _output;
    private readonly ClusterOptionSet _cluster;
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
            "Solves one power or gas flow: of a MATPOWER, pandapower, pandapipes, GasLib or matgas file, or of a case's first step.",
            "FILE"
        )
    {
        _output = new OutputOptions(this);
        Array.ForEach<Option>([_dc, _reactiveLimits, _optimal, _outages, _workers], Add);
        CodeOptions.AddPermit(this);
        _cluster = new ClusterOptionSet(this, required: false);
    }

    protected override async Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var access = _cluster.Read(arguments);
        var (shared, options) = Read(arguments, OptionsOf(arguments, isOnCluster: access is not null));
        var workers = arguments.GetValue(_workers);
        using var folder = _output.Open(arguments);
        if (access is not null)
        {
            var request = new RunRequest(RunKind.Flow, shared.Bundle.ComputeHash())
            {
                Flow = options,
                MostAtOnce = workers,
                Name = Path.GetFileName(FileOf(arguments)),
                Command = CommandText.Of(arguments),
                TraceParent = System.Diagnostics.Activity.Current?.Id,
            };
            var ticket = new Ticket(RunClient.NewId(), request, access.Address);
            return await new RunSession(folder, shared, ticket, access, workers).Start(cancel);
        }

        OutageResult[] SolveOutages(OutageScreen screen)
        {
            using var bar = new ProgressBar();
            return screen.SolveAll(
                workers ?? Environment.ProcessorCount,
                progress => bar.Show(progress.Done, progress.Status),
                cancel
            );
        }

        var flow = FlowRun.Write(shared, options, folder, CommandText.Of(arguments), SolveOutages, cancel);
        SummaryPrinter.Print([("", flow.Summary)], Headlines.Of(flow.Summary), folder.Path);
        return flow.FallsShort ? ExitCodes.NoSolution : ExitCodes.Done;
    }

    // Everything is read here, so that bad input shows before a folder is made or anything is sent.
    private (SharedCase Shared, FlowOptions Options) Read(ParseResult arguments, FlowOptions options)
    {
        if (IsMatpower(arguments) && Assignments(arguments).Length == 0)
        {
            var file = DiskFiles.Read(FileOf(arguments), new Location(FileOf(arguments)));
            var bare = new SharedCase(new CaseBundle(file, [], []));
            bare.Matpower();
            return (bare, options with { Input = FlowInput.MatpowerFile });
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

        if (options.IsOptimal && source.IsPandapowerFile)
        {
            throw new InputException(
                new Location(FileOf(arguments)),
                "A pandapower file's costs are not read. Leave out --optimal, or write it out with 'ies import' and give its grid and plants their costs."
            );
        }

        var isOfFile = options.IsOptimal && OnlyNamesAFile(source.Document);
        var shared = new SharedCase(
            options.IsOptimal && !isOfFile ? Open(arguments, [.. model, .. OptimalDispatch]) : source
        );
        var power = shared.Load(Study.Flow).Power.Settings;
        if (isOfFile)
        {
            options = options with
            {
                Input = FlowInput.FileOfCase,
                IsDc = power.Model == FlowModel.Dc,
                KeepsReactiveLimits = power.ReactiveLimits,
                LoadScale = power.LoadScale[0],
            };
        }

        return (shared, options);
    }

    private static bool OnlyNamesAFile(MapNode document) =>
        OtherSections.All(section => document[section] is null)
        && document["power"] is MapNode power
        && power["file"] is ScalarNode
        && power.Entries.All(entry => KeysOfAFile.Contains(entry.Key));

    private FlowOptions OptionsOf(ParseResult arguments, bool isOnCluster)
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

        if (isOnCluster && !arguments.GetValue(_outages))
        {
            throw new InputException(
                new Location("--cluster"),
                "A single flow needs no cluster. Add --n-1, or leave out --cluster."
            );
        }

        return new()
        {
            IsDc = arguments.GetValue(_dc),
            KeepsReactiveLimits = arguments.GetValue(_reactiveLimits),
            IsOptimal = arguments.GetValue(_optimal),
            ScreensOutages = arguments.GetValue(_outages),
        };
    }
}

using IesActors.Input.Units;

namespace IesActors.Client.Commands;

/// <summary>A command that runs a study on grains.</summary>
internal abstract class StudyCommand : CaseCommand
{
    private readonly RunKind _kind;
    private readonly OutputOptions _output;
    private readonly ScenarioOptionSet _scenarios;
    private readonly ClusterOptionSet _cluster;
    private readonly Func<ParseResult, WatchAddress?> _watch;
    private readonly Option<string[]> _variant = new("--variant")
    {
        Description = "Runs one of the case's variants. Several are set side by side.",
        HelpName = "NAME",
    };
    private readonly Option<bool> _variants = new("--variants")
    {
        Description = "Runs all the case's variants, and sets them side by side.",
    };
    private readonly Option<int?> _workers = ClusterOptionSet.Workers(
        "The most solves at a time. The default is one for each core."
    );
    private readonly Option<TableFormat> _format = new("--format")
    {
        Description = "The format of the tables that have rows for each period or scenario. The default is CSV.",
        HelpName = "csv|parquet",
    };
    private readonly Option<bool> _detach = new("--detach")
    {
        Description = "Leaves the run to the cluster, and prints its id.",
    };

    protected static Option<string> TimeLimitOption(string effect) =>
        new("--time-limit") { Description = $"{effect}: 90s, 10min. A plain number is in seconds.", HelpName = "TIME" };

    protected static TimeSpan? TimeLimit(ParseResult arguments, Option<string> option)
    {
        var text = arguments.GetValue(option);
        var hours = Quantity(double.TryParse(text, out _) ? $"{text} s" : text, option, Measure.Duration, below: 1000);
        return hours is { } given ? TimeSpan.FromHours(given) : null;
    }

    protected StudyCommand(RunKind kind, string description)
        : base(kind.ToString().ToLowerInvariant(), description)
    {
        (_kind, _output, _scenarios) = (kind, new OutputOptions(this), new ScenarioOptionSet(this));
        Array.ForEach<Option>([_variant, _variants, _workers, _format, _detach], Add);
        CodeOptions.AddPermit(this);
        (_cluster, _watch) = (new ClusterOptionSet(this, required: false), WatchAddress.AddOptions(this));
    }

    /// <summary>Adds the command's own options to the request.</summary>
    protected abstract RunRequest Complete(RunRequest request, ParseResult arguments, CaseSource source);

    protected sealed override async Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var access = _cluster.Read(arguments);
        var watch = _watch(arguments);

        // The silo starts while the case is read. One that serves a page waits until the case has proved sound.
        var embedded = access is null && watch is null ? RunSession.Embed(arguments.GetValue(_workers)) : null;
        var shared = new SharedCase(Open(arguments));
        var request = new RunRequest(_kind, "")
        {
            Variants = VariantsOf(shared, arguments),
            MostAtOnce = access is null ? null : arguments.GetValue(_workers),
            Format = Choice(arguments, _format),
            Command = CommandText.Of(arguments),
        };
        request = Complete(_scenarios.AddTo(request, arguments), arguments, shared.Source);
        request = RunChecks.Complete(shared, request) with { TraceParent = System.Diagnostics.Activity.Current?.Id };
        if (arguments.GetValue(_detach))
        {
            return access is null || _output.IsGiven(arguments)
                ? throw new InputException(
                    new Location("--detach"),
                    "It needs --cluster, and takes no --out: fetch the results later with 'ies attach'."
                )
                : await RunSession.Detach(access, shared, request);
        }

        using var folder = _output.Open(arguments);
        return await new RunSession(
            folder,
            shared,
            new Ticket(RunClient.NewId(), request, access?.Address),
            access,
            arguments.GetValue(_workers),
            watch
        )
        {
            Embedded = embedded,
        }.Start(cancel);
    }

    private string[] VariantsOf(SharedCase shared, ParseResult arguments) =>
        arguments.GetValue(_variants)
            ? shared.Source.Variants is [_, ..] all
                ? all
                : throw new InputException(
                    shared.Source.Document.Where,
                    "The case has no 'variants'. Add some, or leave out --variants."
                )
            : arguments.GetValue(_variant) is [_, ..] named
                ? [.. named.Distinct()]
                : [""];
}

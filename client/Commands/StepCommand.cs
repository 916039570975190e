using IesActors.Client.Stepping;
using IesActors.Library;

namespace IesActors.Client.Commands;

internal sealed class StepCommand : CaseCommand
{
    private readonly Option<string> _variant = new("--variant")
    {
        Description = "Runs one of the case's variants.",
        HelpName = "NAME",
    };
    private readonly PolicyOption _policy = new("Values the stores by the plan in this run folder.");

    public StepCommand()
        : base(
            "step",
            "Lets another program advance a simulation step by step, over lines of JSON on standard input and output."
        )
    {
        Add(_variant);
        Add(_policy);
        CodeOptions.AddPermit(this);
    }

    protected override async Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var source = Open(arguments);
        _policy.AttachTo(source, arguments);
        using var simulation = new SteppedSimulation(
            new SharedCase(source).Variant(arguments.GetValue(_variant) ?? "")
        );
        var server = new StepServer(simulation, Console.OpenStandardOutput());

        // Reading cannot be cancelled, so a signal leaves that thread behind.
        await Task.Run(() => server.Serve(new StreamReader(Console.OpenStandardInput())), CancellationToken.None)
            .WaitAsync(cancel);
        return ExitCodes.Done;
    }
}

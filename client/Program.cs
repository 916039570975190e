using System.Runtime.InteropServices;
using IesActors.Client;
using IesActors.Client.Commands;
using IesActors.Studies;

StartUpProfile.Use(args);

using var interrupt = Signals.Listen(PosixSignal.SIGINT);
using var terminate = Signals.Listen(PosixSignal.SIGTERM);

var root = new RootCommand("Studies electricity and gas systems together.")
{
    NewCaseCommands.New(),
    new InspectCommand(),
    new CheckCommand(),
    new SimulateCommand(),
    new StepCommand(),
    new PlanCommand(),
    new SizeCommand(),
    new FlowCommand(),
    new ResumeCommand(),
    ReportCommands.Rebuild(),
    ReportCommands.Compare(),
    new ExportCommand(),
    new ImportCommand(),
    NewCaseCommands.Schema(),
};
Array.ForEach([.. ClusterCommands.All()], root.Add);
var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && args.Length > 0)
{
    var command = parsed.CommandResult.Command;
    var known = command.Subcommands.Select(sub => sub.Name).Concat(command.Options.Select(option => option.Name));
    var hint =
        parsed.UnmatchedTokens is [var wrong, ..] && (command == root || wrong.StartsWith('-'))
            ? $" {Spelling.Suggest(wrong, known)}"
            : "";
    Console.Error.WriteLine($"error: {string.Join(' ', parsed.Errors.Select(error => error.Message))}{hint}");
    Console.Error.WriteLine($"See: ies {(command == root ? "" : command.Name + " ")}--help");
    return ExitCodes.BadInput;
}

using var telemetry = TelemetryExport.Start("ies");
try
{
    CodeOptions.LoadTypes(parsed);
    using var span = telemetry is null ? null : Telemetry.Start($"ies {parsed.CommandResult.Command.Name}");
    var exitCode = await parsed.InvokeAsync(
        new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
        Signals.Any
    );
    return parsed.Errors.Count > 0 ? ExitCodes.BadInput : exitCode;
}
catch (Exception error)
{
    return ExitCodes.Report(error);
}

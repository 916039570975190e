using System.Reflection;

namespace IesActors.Client.Commands;

/// <summary>A command that writes a run folder.</summary>
internal abstract class ResultCommand : CaseCommand
{
    private readonly Option<string> _out = new("--out") { Description = "The folder for the results. The default is a new one under runs/.", HelpName = "DIR" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replaces the results of an earlier run in that folder." };

    protected ResultCommand(string name, string description, string argument = "CASE")
        : base(name, description, argument)
    {
        Add(_out);
        Add(_overwrite);
    }

    protected RunFolder OpenFolder(ParseResult arguments) => new(
        arguments.GetValue(_out) ?? Path.Combine("runs", $"{Name}-{DateTime.Now:yyyyMMdd-HHmmss}-{Environment.ProcessId}"),
        arguments.GetValue(_overwrite));

    protected void Finish(RunFolder folder, Summary summary, CaseBundle input, IEnumerable<string> headlines)
    {
        var version = typeof(ResultCommand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";
        folder.Finish(summary, new RunRecord(version, Name, input.Main.Name, input.ComputeHash(), input.Assignments));
        SummaryPrinter.Print(summary, headlines, folder.Path);
    }
}

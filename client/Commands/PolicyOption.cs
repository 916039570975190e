using IesActors.Input.Files;
using IesActors.Studies.Planning;

namespace IesActors.Client.Commands;

internal sealed class PolicyOption : Option<string>
{
    public PolicyOption(string description)
        : base(Policy.Key) => (Description, HelpName) = (description, "DIR");

    /// <summary>The policy joins the case's files, so that it reaches the silos with them. Returns whether one is given.</summary>
    public bool AttachTo(CaseSource source, ParseResult arguments)
    {
        if (arguments.GetValue(this) is not { } path)
        {
            return false;
        }

        source.AttachPolicy(
            DiskFiles.Read(File.Exists(path) ? path : Path.Combine(path, Policy.FileName), new Location(Name))
        );
        return true;
    }
}

using IesActors.Input.Files;
using IesActors.Model.Grids;

namespace IesActors.Client.Commands;

internal sealed class CheckCommand()
    : CaseCommand("check", "Validates a case and the files it names, and reports every error.")
{
    protected override Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var path = FileOf(arguments);
        if (IsMatpower(arguments) && Assignments(arguments).Length == 0)
        {
            var file = MatpowerCase.Of(DiskFiles.Read(path, new Location(path)));
            Console.WriteLine(
                $"{path} is valid: {file.Buses.Length} buses, {file.Branches.Length} branches, {file.Generators.Length} generators in service."
            );
            return Task.FromResult(ExitCodes.Done);
        }

        var source = Open(arguments);
        var (studies, system) = (CaseChecks.StudiesOf(source), CaseChecks.Check(source));
        SummaryPrinter.Warn(system.Warnings);
        Console.WriteLine(
            $"{path} is valid for {string.Join(" and ", studies).ToLowerInvariant()}: "
                + $"{system.Assets.Count} assets, {system.Power.Network.Buses.Length} buses, {system.Gas.Nodes.Count} gas nodes."
        );
        return Task.FromResult(ExitCodes.Done);
    }
}

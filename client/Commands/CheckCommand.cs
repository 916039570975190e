using IesActors.Input.Files;
using IesActors.Model.Grids;

namespace IesActors.Client.Commands;

internal sealed class CheckCommand() : CaseCommand("check", "Validates a case and the files it names, and reports every error.")
{
    protected override Task<int> Run(ParseResult arguments, CancellationToken cancel)
    {
        var path = FileOf(arguments);
        if (IsMatpower(arguments) && Assignments(arguments).Length == 0)
        {
            var file = MatpowerCase.Of(DiskFiles.Read(path, new Location(path)));
            Console.WriteLine($"{path} is valid: {file.Buses.Length} buses, {file.Branches.Length} branches, {file.Generators.Length} generators in service.");
            return Task.FromResult(ExitCodes.Done);
        }

        var (source, problems) = (Open(arguments), new Problems());
        var studies = StudiesOf(source);
        var system = Array.ConvertAll(studies, study => problems.Try(() => source.Load(study)))[0];
        foreach (var variant in source.Variants.Select(source.Variant))
        {
            Array.ForEach(StudiesOf(variant), study => problems.Try(() => variant.Load(study)));
        }

        problems.ThrowIfAny();
        Console.WriteLine($"{path} is valid for {string.Join(" and ", studies).ToLowerInvariant()}: "
            + $"{system!.Assets.Count} assets, {system.Power.Network.Buses.Length} buses, {system.Gas.Nodes.Count} gas nodes.");
        return Task.FromResult(ExitCodes.Done);
    }

    private static Study[] StudiesOf(CaseSource source) => (source.Document["time"], source.Document["plan"]) switch
    {
        (null, null) => [Study.Flow],
        (_, null) => [Study.Simulate],
        (null, _) => [Study.Plan],
        _ => [Study.Simulate, Study.Plan],
    };
}

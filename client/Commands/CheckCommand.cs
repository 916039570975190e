using IesActors.Input.Files;
using IesActors.Model.Grids;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;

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
        var (studies, system) = (StudiesOf(source), Check(source, problems));
        Array.ForEach(source.Variants, variant => Check(source.Variant(variant), problems));
        problems.ThrowIfAny();
        Console.WriteLine($"{path} is valid for {string.Join(" and ", studies).ToLowerInvariant()}: "
            + $"{system!.Assets.Count} assets, {system.Power.Network.Buses.Length} buses, {system.Gas.Nodes.Count} gas nodes.");
        return Task.FromResult(ExitCodes.Done);
    }

    private static Case? Check(CaseSource source, Problems problems)
    {
        var cases = Array.ConvertAll(StudiesOf(source), study => problems.Try(() => source.Load(study)));
        if (source.Document["size"] is not null)
        {
            problems.Try(() => new SizingProblem(source, scenarios: 0));
        }

        // Uncertainty need suit only one of the case's studies.
        if (source.Document["uncertainty"] is not null && !StudiesOf(source).Any(study => new Problems().Try(() => new Uncertainty(source, study)) is not null))
        {
            problems.Try(() => new Uncertainty(source, StudiesOf(source)[0]));
        }

        return cases[0];
    }

    private static Study[] StudiesOf(CaseSource source) => (source.Document["time"], source.Document["plan"]) switch
    {
        (null, null) => [Study.Flow],
        (_, null) => [Study.Simulate],
        (null, _) => [Study.Plan],
        _ => [Study.Simulate, Study.Plan],
    };
}

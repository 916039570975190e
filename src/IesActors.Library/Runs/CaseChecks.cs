using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;

namespace IesActors.Library.Runs;

/// <summary>Checks a case and its variants for every study that it has a section for.</summary>
internal static class CaseChecks
{
    /// <summary>Returns the case as read for the first of its studies.</summary>
    public static Case Check(CaseSource source)
    {
        var problems = new Problems();
        var system = Check(source, problems);
        Array.ForEach(source.Variants, variant => Check(source.Variant(variant), problems));
        problems.ThrowIfAny();
        return system!;
    }

    private static Case? Check(CaseSource source, Problems problems)
    {
        var cases = Array.ConvertAll(StudiesOf(source), study => problems.Try(() => source.Load(study)));
        if (source.Document["size"] is not null)
        {
            problems.Try(() => new SizingProblem(source, scenarios: 0));
        }

        // Uncertainty need suit only one of the case's studies.
        if (
            source.Document["uncertainty"] is not null
            && !StudiesOf(source).Any(study => new Problems().Try(() => new Uncertainty(source, study)) is not null)
        )
        {
            problems.Try(() => new Uncertainty(source, StudiesOf(source)[0]));
        }

        return cases[0];
    }

    public static Study[] StudiesOf(CaseSource source) =>
        (source.Document["time"], source.Document["plan"]) switch
        {
            (null, null) => [Study.Flow],
            (_, null) => [Study.Simulate],
            (null, _) => [Study.Plan],
            _ => [Study.Simulate, Study.Plan],
        };
}

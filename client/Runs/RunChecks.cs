namespace IesActors.Client.Runs;

internal static class RunChecks
{
    /// <summary>Reads everything that a run will need, so that bad input shows before any work starts. Returns the case's name.</summary>
    public static string Check(SharedCase shared, RunRequest request)
    {
        var problems = new Problems();
        var cases = Array.ConvertAll(request.Variants, variant => problems.Try(() => Load(shared.Variant(variant), request)));
        problems.ThrowIfAny();
        return cases[0]!.Name;
    }

    public static Case Load(SharedCase variant, RunRequest request)
    {
        var study = variant.StudyOf(request.Kind, request.Scenarios?.Count ?? 0);
        _ = request.Scenarios is null ? null : variant.Uncertainty(study);
        return variant.Load(study, request.Seed, request.Scenario);
    }
}

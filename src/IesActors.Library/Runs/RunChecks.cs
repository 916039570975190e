using IesActors.Studies.Planning;
using IesActors.Studies.Simulating;

namespace IesActors.Library.Runs;

internal static class RunChecks
{
    /// <summary>Reads everything that a run will need, so that bad input shows before any work starts. Adds the case's name and hash.</summary>
    public static RunRequest Complete(SharedCase shared, RunRequest request)
    {
        var problems = new Problems();
        var cases = Array.ConvertAll(request.Variants, variant =>
            problems.Try(() => WithPolicyChecked(Load(shared.Variant(variant), request)))
        );
        problems.ThrowIfAny();

        // Checking opens every file that the run needs, so the hash comes after it.
        return request with
        {
            Name = cases[0]!.Name,
            CaseHash = shared.Source.Bundle().ComputeHash(),
        };
    }

    public static Case Load(SharedCase variant, RunRequest request)
    {
        var study = variant.StudyOf(request.Kind, request.Scenarios?.Count ?? 0);
        _ = request.Scenarios is null ? null : variant.Uncertainty(study);
        _ = request.Plan.Method == PlanMethod.Sddp ? variant.Outcomes(request.Seed, request.Plan.Sddp.Outcomes) : null;
        return variant.Load(study, request.Seed, request.Scenario);
    }

    private static Case WithPolicyChecked(Case system)
    {
        _ = system.PolicyFile is { } file ? Policy.Of(file) : null;
        _ = system.IsStepped ? Steering.For(system) : null;
        return system;
    }
}

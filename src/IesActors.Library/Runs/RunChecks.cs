using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Planning;
using IesActors.Studies.Flows;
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
        RequirePermit(shared, request);

        // Checking opens every file that the run needs, so the hash comes after it.
        return request with
        {
            Name = cases[0]!.Name,
            CaseHash = shared.Bundle.ComputeHash(),
        };
    }

    /// <exception cref="Input.Binding.CodeRefusedException">The case has code, which this process may not run.</exception>
    public static void RequirePermit(SharedCase shared, RunRequest request)
    {
        IEnumerable<Case> cases = request.Flow switch
        {
            null => request.Variants.Select(variant => Load(shared.Variant(variant), request)),
            { Input: FlowInput.MatpowerFile } => [],
            _ => [shared.Load(Study.Flow)],
        };
        cases.SelectMany(system => system.Assets).OfType<ModelAsset>().FirstOrDefault()?.RequirePermit();
    }

    public static Case Load(SharedCase variant, RunRequest request)
    {
        var study = variant.StudyOf(request.Kind, request.Scenarios?.Count ?? 0);
        _ = request.Scenarios is null ? null : variant.Uncertainty(study);
        if (request.Plan.Method == PlanMethod.Sddp)
        {
            RefuseExclusiveFlows(variant.Outcomes(request.Seed, request.Plan.Sddp.Outcomes).Cases);
        }

        return variant.Load(study, request.Seed, request.Scenario);
    }

    // SDDP solves relaxations, in which such a connection would earn by importing and exporting at once.
    private static void RefuseExclusiveFlows(Case[] outcomes)
    {
        var suspects = outcomes.Where(system =>
            system.Assets.OfType<GridConnection>().Any(grid => grid.SellingPrice.Exceeds(grid.Price))
        );
        var stages = suspects.SelectMany(system =>
            Enumerable.Range(0, system.Plan.Stages).Select(stage => StageBuilder.Build(system, stage))
        );
        if (stages.FirstOrDefault(stage => stage.Exclusive is not null)?.Exclusive is { } asset)
        {
            throw new InputException(
                asset.Where("export_price"),
                $"{asset.Path}: SDDP cannot keep a connection that sells dearer than it buys from doing both at once. Lower 'export_price' to 'price', or use 'ies plan --scenarios'."
            );
        }
    }

    private static Case WithPolicyChecked(Case system)
    {
        _ = system.PolicyFile is { } file ? Policy.Of(file) : null;
        _ = system.IsStepped ? Steering.For(system) : null;
        return system;
    }
}

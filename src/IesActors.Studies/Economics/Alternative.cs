using IesActors.Model.Assets.Batteries;

namespace IesActors.Studies.Economics;

/// <summary>How a run that an appraisal asks for differs from the case. It goes by names, so that it can travel.</summary>
/// <param name="Idle">The assets that stand idle.</param>
/// <param name="Faded">A battery that has faded.</param>
/// <param name="CapacityLeft">The share of its capacity that it then has.</param>
internal sealed record Alternative(string[] Idle, string? Faded = null, double CapacityLeft = 1)
{
    public static Alternative None { get; } = new([]);

    public Case Of(Case system) =>
        Faded is null ? system : system.WithAsset(Faded, asset => ((Battery)asset).FadedTo(CapacityLeft));

    public IReadOnlySet<Participant> IdleIn(Case system) => Idle.Select(system.Asset).ToHashSet<Participant>();
}

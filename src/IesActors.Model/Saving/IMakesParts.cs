namespace IesActors.Model.Saving;

/// <summary>It makes its parts as the steps call for them. They must be made again before a <see cref="Snapshot"/> can fill them.</summary>
internal interface IMakesParts
{
    /// <summary>The step for which each of its parts was made, in their order.</summary>
    IReadOnlyList<int> MadeAt { get; }

    void MakeAt(int step);
}

namespace IesActors.Networks.Gas;

/// <summary>Pressures in bar that take the place of a case's own in the steps that follow. NaN keeps the case's.</summary>
internal sealed class GasSetPoints(GasNetwork network)
{
    /// <summary>By link, for compressors and regulators. Their ratios and least inlet pressures still hold.</summary>
    public double[] OutletPressure { get; } = [.. network.Links.Select(_ => double.NaN)];

    /// <summary>By node, for those that hold a pressure.</summary>
    public double[] HeldPressure { get; } = [.. network.Nodes.Select(_ => double.NaN)];
}

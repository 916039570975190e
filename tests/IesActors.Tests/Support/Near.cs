namespace IesActors.Tests.Support;

internal static class Near
{
    /// <summary>The tolerance is relative above 1 and absolute below.</summary>
    public static void Equal(double expected, double actual, double tolerance = 1e-9, string what = "") =>
        Assert.True(
            Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)),
            $"{what} expected {expected}, got {actual}"
        );

    public static void Equal(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var i = 0; i < expected.Count; i++)
        {
            Equal(expected[i], actual[i], tolerance, $"[{i}] of {string.Join(", ", actual.Take(24))}:");
        }
    }
}

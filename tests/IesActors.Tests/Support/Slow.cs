namespace IesActors.Tests.Support;

/// <summary>Slow cases of a theory exist only if IES_SLOW_TESTS asks for them, so they never count as skipped.</summary>
internal static class Slow
{
    private static readonly string Wanted = Environment.GetEnvironmentVariable("IES_SLOW_TESTS");

    /// <summary>Cases of up to a minute, which CI runs with <c>some</c>.</summary>
    public static bool Some => Wanted is "some" or "all";

    public static bool All => Wanted == "all";
}

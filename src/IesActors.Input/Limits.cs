namespace IesActors.Input;

/// <summary>The most that input may hold. Each is checked before the memory for it is taken; docs/cases.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 512 << 20;
    public const int CaseBytes = 128 << 20;
    public const long UnpackedBytes = 2L << 30;
    public const long FmuBytes = 1L << 30;
    public const int FmuFiles = 20_000;
    public const int Cells = 100_000_000;
    public const int Nesting = 32;
    public const int AliasedValues = 10_000_000;
    public const int Steps = 20_000_000;
    public const int Blocks = 1_000_000;

    /// <summary>Of assets, and of each list of a network.</summary>
    public const int Entries = 500_000;

    /// <summary>The periods of a run times its series.</summary>
    public const long SeriesValues = 2_000_000_000;

    public static string TooManyEntries => $"A list has at most {Entries:N0} entries. Join small ones.";
}

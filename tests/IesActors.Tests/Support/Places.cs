namespace IesActors.Tests.Support;

internal static class Places
{
    public static readonly string Repository = FindRepository(AppContext.BaseDirectory);

    public static string Example(string name) => Path.Combine(Repository, "examples", name, "case.yaml");

    /// <summary>A file of another project's build, in the configuration of the tests.</summary>
    public static string Built(string project, string file) =>
        Path.Combine(
            Repository,
            project,
            Path.GetRelativePath(Path.Combine(Repository, "tests", "IesActors.Tests"), AppContext.BaseDirectory),
            file
        );

    /// <summary>A path in the reference data beside the checkout.</summary>
    public static string Reference(string path)
    {
        var shared = Path.GetFullPath(Path.Combine(Repository, "..", "shared"));
        Need(Directory.Exists(Path.Combine(shared, "data")), "the reference data in ../shared");
        return Path.Combine(shared, path);
    }

    public static string Program(string name)
    {
        var path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Need(path is not null, name);
        return path;
    }

    // What is missing skips a test on a user's machine, and fails it in CI.
    private static void Need(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI must have {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "IesActors.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}

namespace IesActors.Tests.Support;

internal static class Derived
{
    /// <summary>With IES_UPDATE_DOCS set, it writes the file first.</summary>
    public static void AssertCurrent(string path, string content)
    {
        var file = Path.Combine(Places.Repository, path);
        if (Environment.GetEnvironmentVariable("IES_UPDATE_DOCS") is not null)
        {
            File.WriteAllText(file, content);
        }

        Assert.Equal(content, File.ReadAllText(file));
    }
}

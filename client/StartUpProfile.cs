using System.Runtime;

namespace IesActors.Client;

internal static class StartUpProfile
{
    /// <summary>Has the runtime compile, on another core, what the last run of this command needed. Without a cache folder, the start is only slower.</summary>
    public static void Use(string[] arguments)
    {
        if (arguments is not [("check" or "flow" or "inspect" or "simulate" or "plan" or "size") and var command, ..]
            || Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify) is not [_, ..] cache)
        {
            return;
        }

        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(cache, "IesActors", "start-up")).FullName);
            ProfileOptimization.StartProfile(command);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }
}

using System.Runtime;

namespace IesActors.Client;

internal static class StartUpProfile
{
    // Held until the process ends, which is when the profile is written. Two writers at once could garble it.
    private static readonly List<FileStream> Locks = [];

    /// <summary>Has the runtime compile, on another core, what the last run of this command needed. Without the profile, the start is only slower.</summary>
    public static void Use(string[] arguments)
    {
        if (
            arguments is not [("check" or "flow" or "inspect" or "simulate" or "plan" or "size") and var command, ..]
            || Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            )
                is not [_, ..] cache
        )
        {
            return;
        }

        try
        {
            var folder = Directory.CreateDirectory(Path.Combine(cache, "IesActors", "start-up")).FullName;
            Locks.Add(
                new FileStream(
                    Path.Combine(folder, $"{command}.lock"),
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 0
                )
            );
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(command);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The folder is read-only, or another run has the profile.
        }
    }
}

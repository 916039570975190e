using System.Reflection;
using System.Runtime.InteropServices;

namespace IesActors.Optimization;

/// <summary>Finds the native HiGHS library, or says what this machine lacks.</summary>
internal static class HighsLibrary
{
    private static readonly string[] Platforms = ["linux-x64", "linux-arm64", "osx-x64", "osx-arm64", "win-x64"];

    /// <exception cref="DllNotFoundException">It cannot be loaded.</exception>
    public static nint Load(Assembly assembly, DllImportSearchPath? path)
    {
        var name =
            OperatingSystem.IsWindows() ? "highs.dll"
            : OperatingSystem.IsMacOS() ? "libhighs.1.dylib"
            : "libhighs.so.1";
        return NativeLibrary.TryLoad(name, assembly, path, out var library)
            ? library
            : throw new DllNotFoundException(WhyMissing(name, RuntimeInformation.RuntimeIdentifier));
    }

    private static string WhyMissing(string name, string platform) =>
        platform switch
        {
            "win-x64" =>
                $"The solver {name} cannot be loaded. It needs the Microsoft Visual C++ Redistributable for x64, version 2015 to 2022 or later. Install that.",
            _ when Platforms.Contains(platform) =>
                $"The solver {name} cannot be loaded. Install the tool again, and check that the system's C++ library is there.",
            _ =>
                $"The solver {name} cannot be loaded on {platform}. It comes for {string.Join(", ", Platforms)}, and on Linux needs glibc. Flows and simulations by rules need no solver.",
        };
}

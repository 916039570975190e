using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace IesActors.FmuHost;

/// <summary>Many FMUs print, and that must not come between the answers.</summary>
internal static partial class StandardOutput
{
    private const int WindowsOutput = -11;
    private const int WindowsError = -12;

    /// <summary>Returns standard output, and sends all that is printed from now on to standard error.</summary>
    public static Stream TakeOver()
    {
        nint own;
        if (OperatingSystem.IsWindows())
        {
            own = GetStdHandle(WindowsOutput);
            _ = SetStdHandle(WindowsOutput, GetStdHandle(WindowsError));
        }
        else
        {
            own = Duplicate(1);
            _ = Duplicate(2, onto: 1);
        }

        return new FileStream(new SafeFileHandle(own, ownsHandle: true), FileAccess.Write, bufferSize: 0);
    }

    [LibraryImport("libc", EntryPoint = "dup")]
    private static partial int Duplicate(int descriptor);

    [LibraryImport("libc", EntryPoint = "dup2")]
    private static partial int Duplicate(int descriptor, int onto);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int which);

    [LibraryImport("kernel32")]
    private static partial int SetStdHandle(int which, nint handle);
}

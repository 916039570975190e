using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace IesActors.Optimization;

/// <summary>
/// The C API of the HiGHS library that ships inside Google.OrTools. OR-Tools' own wrapper rebuilds the model for every
/// solve, which loses the basis.
/// </summary>
internal static unsafe partial class Highs
{
    public const int Error = -1;
    public const int ByColumn = 1;
    public const int Minimise = 1;
    public const int SimplexInterrupt = 1;
    public const int IpmInterrupt = 2;
    public const int MipInterrupt = 6;
    public const int AtLower = 0;
    public const int Basic = 1;
    public const int AtUpper = 2;

    private const string Library = "highs";

    static Highs() =>
        NativeLibrary.SetDllImportResolver(typeof(Highs).Assembly, (_, assembly, path) =>
            HighsLibrary.Load(assembly, path)
        );

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial Handle Create();

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(Handle highs, string name, string value);

    [LibraryImport(Library, EntryPoint = "Highs_passMip")]
    public static partial int PassModel(
        Handle highs,
        int columns,
        int rows,
        int entries,
        int format,
        int sense,
        double offset,
        double[] cost,
        double[] lower,
        double[] upper,
        double[] rowLower,
        double[] rowUpper,
        int[] start,
        int[] index,
        double[] value,
        int[]? integrality
    );

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int ModelStatus(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        Handle highs,
        Span<double> values,
        Span<double> reducedCosts,
        Span<double> rowValues,
        Span<double> duals
    );

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double Objective(Handle highs);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(Handle highs, string name, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(Handle highs, string name, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsBySet")]
    public static partial int SetBounds(Handle highs, int count, int[] columns, double[] lower, double[] upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static partial int SetRowBounds(Handle highs, int count, int[] rows, double[] lower, double[] upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostBySet")]
    public static partial int SetCosts(Handle highs, int count, int[] columns, double[] cost);

    [LibraryImport(Library, EntryPoint = "Highs_addRow")]
    public static partial int AddRow(
        Handle highs,
        double lower,
        double upper,
        int count,
        int[] columns,
        double[] values
    );

    [LibraryImport(Library, EntryPoint = "Highs_deleteRowsBySet")]
    public static partial int DeleteRows(Handle highs, int count, int[] rows);

    [LibraryImport(Library, EntryPoint = "Highs_getBasis")]
    public static partial int GetBasis(Handle highs, Span<int> columns, Span<int> rows);

    [LibraryImport(Library, EntryPoint = "Highs_setBasis")]
    public static partial int SetBasis(Handle highs, int[] columns, int[] rows);

    [LibraryImport(Library, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(
        Handle highs,
        double[] values,
        double[]? rowValues,
        double[]? reducedCosts,
        double[]? duals
    );

    /// <summary>The callback's fourth argument starts with the flag that interrupts the solve.</summary>
    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(
        Handle highs,
        delegate* unmanaged<int, nint, nint, int*, int*, void> callback,
        int* userData
    );

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(Handle highs, int kind);

    [LibraryImport(Library, EntryPoint = "Highs_stopCallback")]
    public static partial int StopCallback(Handle highs, int kind);

    /// <summary>Runs the solver until it ends or is cancelled.</summary>
    public static void Run(Handle highs, CancellationToken cancel)
    {
        if (!cancel.CanBeCanceled)
        {
            _ = Run(highs);
            return;
        }

        var stop = GC.AllocateArray<int>(1, pinned: true);
        using var registration = cancel.Register(() => Volatile.Write(ref stop[0], 1));
        fixed (int* flag = stop)
        {
            _ =
                SetCallback(highs, &PassOnFlag, flag)
                + StartCallback(highs, SimplexInterrupt)
                + StartCallback(highs, IpmInterrupt)
                + StartCallback(highs, MipInterrupt);
            _ = Run(highs);
            _ =
                StopCallback(highs, SimplexInterrupt)
                + StopCallback(highs, IpmInterrupt)
                + StopCallback(highs, MipInterrupt);
        }
    }

    [UnmanagedCallersOnly]
    private static void PassOnFlag(int kind, nint message, nint progress, int* interrupt, int* flag)
    {
        if (interrupt is not null)
        {
            *interrupt = Volatile.Read(ref *flag);
        }
    }

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    private static partial void Destroy(nint highs);

    internal sealed class Handle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
    {
        protected override bool ReleaseHandle()
        {
            Destroy(handle);
            return true;
        }
    }
}

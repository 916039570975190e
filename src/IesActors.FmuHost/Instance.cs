using System.Runtime.InteropServices;

namespace IesActors.FmuHost;

/// <summary>The FMU has refused a call, or cannot be loaded.</summary>
internal sealed class FmuException(string message) : Exception(message);

/// <summary>An FMU's native code, whatever its version. What it is given stays allocated, since the process ends with it.</summary>
internal abstract unsafe class Instance
{
    protected const int Warning = 1;
    protected const int Discard = 2;

    private readonly nint _library;
    private readonly string _prefix;
    private readonly Dictionary<string, nint> _functions = [];

    protected Instance(StartOrder order)
    {
        _prefix = $"fmi{order.Version}";
        try
        {
            _library = NativeLibrary.Load(Path.GetFullPath(Path.Combine(order.Folder, order.Library)));
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            var reason = error.Message.Trim().Split('\n')[^1].Replace(order.Folder + Path.DirectorySeparatorChar, "");
            throw new FmuException(
                $"The FMU's code cannot be loaded: {reason}. Install what it needs, or export it for this platform."
            );
        }
    }

    /// <summary>The last warning or error that it has logged.</summary>
    protected static string? Logged { get; set; }

    protected nint Handle { get; set; }

    public abstract void EnterInitialisation(double stopTime);

    public void ExitInitialisation() => Call("ExitInitializationMode");

    /// <summary>Returns true if the FMU wants the simulation to end, which may be before the step's end.</summary>
    public abstract bool DoStep(double time, double size, out double reached);

    public void Set(Variable variable, double value)
    {
        long cell = 0;
        var whole = Math.Round(value);
        try
        {
            switch (StoredAs(variable.Type))
            {
                case "Float64":
                    *(double*)&cell = value;
                    break;
                case "Float32":
                    *(float*)&cell = (float)value;
                    break;
                case "Int8":
                    *(sbyte*)&cell = checked((sbyte)whole);
                    break;
                case "UInt8":
                    *(byte*)&cell = checked((byte)whole);
                    break;
                case "Int16":
                    *(short*)&cell = checked((short)whole);
                    break;
                case "UInt16":
                    *(ushort*)&cell = checked((ushort)whole);
                    break;
                case "Int32":
                    *(int*)&cell = checked((int)whole);
                    break;
                case "UInt32":
                    *(uint*)&cell = checked((uint)whole);
                    break;
                case "Int64":
                    cell = checked((long)whole);
                    break;
                default:
                    *(ulong*)&cell = checked((ulong)whole);
                    break;
            }
        }
        catch (OverflowException)
        {
            throw new FmuException(
                $"{value} does not fit the FMU's {variable.Name}, which is of the type {variable.Type}."
            );
        }

        Access("Set", variable, &cell);
    }

    public void Set(Variable variable, string text)
    {
        var cell = Native(text);
        Access("Set", variable, &cell);
    }

    public double Get(Variable variable)
    {
        long cell = 0;
        Access("Get", variable, &cell);
        return StoredAs(variable.Type) switch
        {
            "Float64" => *(double*)&cell,
            "Float32" => *(float*)&cell,
            "Int8" => *(sbyte*)&cell,
            "UInt8" => *(byte*)&cell,
            "Int16" => *(short*)&cell,
            "UInt16" => *(ushort*)&cell,
            "Int32" => *(int*)&cell,
            "UInt32" => *(uint*)&cell,
            "Int64" => cell,
            _ => (double)*(ulong*)&cell,
        };
    }

    // The results are in by now, so a refusal changes nothing.
    public void Terminate()
    {
        _ = ((delegate* unmanaged<nint, int>)Function("Terminate"))(Handle);
        ((delegate* unmanaged<nint, void>)Function("FreeInstance"))(Handle);
    }

    protected static nint Native(string text) => Marshal.StringToCoTaskMemUTF8(text);

    protected static void Log(int status, nint message) =>
        Logged = status >= Warning ? Marshal.PtrToStringUTF8(message) : Logged;

    /// <summary>The type of number that holds a value of this type.</summary>
    protected abstract string StoredAs(string type);

    /// <summary>Gets or sets one value.</summary>
    protected abstract void Access(string verb, Variable variable, void* cell);

    protected nint Function(string name)
    {
        if (!_functions.TryGetValue(name, out var function))
        {
            _functions[name] = NativeLibrary.TryGetExport(_library, _prefix + name, out function)
                ? function
                : throw new FmuException($"The FMU's code has no function {_prefix}{name}. Export it again.");
        }

        return function;
    }

    protected void Check(int status, string function, Variable? variable = null)
    {
        if (status is < 0 or > Warning)
        {
            var of = variable is null ? "" : $" for {variable.Name}";
            throw new FmuException($"The FMU refused {_prefix}{function}{of}. {Logged}".TrimEnd());
        }
    }

    protected void Call(string function) =>
        Check(((delegate* unmanaged<nint, int>)Function(function))(Handle), function);
}

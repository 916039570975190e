using System.Runtime.InteropServices;

namespace IesActors.FmuHost;

internal sealed unsafe class Fmi2Instance : Instance
{
    private const int CoSimulation = 1;
    private const int LastSuccessfulTime = 2;
    private const int Terminated = 3;

    public Fmi2Instance(StartOrder order)
        : base(order)
    {
        // The logger, the allocator, its counterpart, a callback for asynchronous steps and an environment.
        var callbacks = (nint*)NativeMemory.AllocZeroed(5, (nuint)sizeof(nint));
        callbacks[0] = (nint)(delegate* unmanaged<nint, nint, int, nint, nint, void>)&Logger;
        callbacks[1] = (nint)(delegate* unmanaged<nuint, nuint, void*>)&Allocate;
        callbacks[2] = (nint)(delegate* unmanaged<void*, void>)&Free;
        var resources = new UriBuilder
        {
            Scheme = Uri.UriSchemeFile,
            Host = "",
            Path = Path.Combine(order.Folder, "resources"),
        };
        var instantiate = (delegate* unmanaged<nint, int, nint, nint, nint*, int, int, nint>)Function("Instantiate");
        Handle = instantiate(
            Native(order.Name),
            CoSimulation,
            Native(order.Token),
            Native(resources.Uri.AbsoluteUri),
            callbacks,
            0,
            0
        );
        Check(Handle == 0 ? Discard : 0, "Instantiate");
    }

    public override void EnterInitialisation(double stopTime)
    {
        var setUp = (delegate* unmanaged<nint, int, double, double, int, double, int>)Function("SetupExperiment");
        Check(setUp(Handle, 0, 0, 0, 1, stopTime), "SetupExperiment");
        Call("EnterInitializationMode");
    }

    public override bool DoStep(double time, double size, out double reached)
    {
        var status = ((delegate* unmanaged<nint, double, double, int, int>)Function("DoStep"))(Handle, time, size, 1);
        var hasEnded = 0;
        var lastTime = time;
        if (status == Discard)
        {
            _ = ((delegate* unmanaged<nint, int, int*, int>)Function("GetBooleanStatus"))(
                Handle,
                Terminated,
                &hasEnded
            );
            _ = ((delegate* unmanaged<nint, int, double*, int>)Function("GetRealStatus"))(
                Handle,
                LastSuccessfulTime,
                &lastTime
            );
        }

        Check(hasEnded == 0 ? status : 0, "DoStep");
        reached = lastTime;
        return hasEnded != 0;
    }

    protected override string StoredAs(string type) => type == "Boolean" ? "Int32" : type;

    protected override void Access(string verb, Variable variable, void* cell)
    {
        var function =
            verb
            + variable.Type switch
            {
                "Float64" => "Real",
                "Int32" => "Integer",
                var other => other,
            };
        var reference = variable.Reference;
        Check(
            ((delegate* unmanaged<nint, uint*, nuint, void*, int>)Function(function))(Handle, &reference, 1, cell),
            function,
            variable
        );
    }

    // The message is a format for printf, whose further arguments cannot be reached from here.
    [UnmanagedCallersOnly]
    private static void Logger(nint environment, nint name, int status, nint category, nint message) =>
        Log(status, message);

    [UnmanagedCallersOnly]
    private static void* Allocate(nuint count, nuint size) => NativeMemory.AllocZeroed(count, size);

    [UnmanagedCallersOnly]
    private static void Free(void* memory) => NativeMemory.Free(memory);
}

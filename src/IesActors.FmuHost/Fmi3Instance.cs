using System.Runtime.InteropServices;

namespace IesActors.FmuHost;

/// <summary>It is told that we use no event mode and allow no early return, so it handles its own events within a step.</summary>
internal sealed unsafe class Fmi3Instance : Instance
{
    public Fmi3Instance(StartOrder order)
        : base(order)
    {
        var resources = Native(Path.Combine(order.Folder, "resources") + Path.DirectorySeparatorChar);
        var logger = (nint)(delegate* unmanaged<nint, int, nint, nint, void>)&Logger;
        var instantiate = (delegate* unmanaged<
            nint,
            nint,
            nint,
            byte,
            byte,
            byte,
            byte,
            nint,
            nuint,
            nint,
            nint,
            nint,
            nint>)Function("InstantiateCoSimulation");
        Handle = instantiate(Native(order.Name), Native(order.Token), resources, 0, 0, 0, 0, 0, 0, 0, logger, 0);
        Check(Handle == 0 ? Discard : 0, "InstantiateCoSimulation");
    }

    public override void EnterInitialisation(double stopTime)
    {
        var enter = (delegate* unmanaged<nint, byte, double, double, byte, double, int>)Function(
            "EnterInitializationMode"
        );
        Check(enter(Handle, 0, 0, 0, 1, stopTime), "EnterInitializationMode");
    }

    public override bool DoStep(double time, double size, out double reached)
    {
        byte hasEvent = 0;
        byte wantsToEnd = 0;
        byte isEarly = 0;
        var lastTime = time + size;
        var step = (delegate* unmanaged<nint, double, double, byte, byte*, byte*, byte*, double*, int>)Function(
            "DoStep"
        );
        Check(step(Handle, time, size, 1, &hasEvent, &wantsToEnd, &isEarly, &lastTime), "DoStep");
        reached = lastTime;
        return wantsToEnd != 0;
    }

    protected override string StoredAs(string type) => type == "Boolean" ? "UInt8" : type;

    protected override void Access(string verb, Variable variable, void* cell)
    {
        var function = verb + variable.Type;
        var reference = variable.Reference;
        Check(
            ((delegate* unmanaged<nint, uint*, nuint, void*, nuint, int>)Function(function))(
                Handle,
                &reference,
                1,
                cell,
                1
            ),
            function,
            variable
        );
    }

    [UnmanagedCallersOnly]
    private static void Logger(nint environment, int status, nint category, nint message) => Log(status, message);
}

namespace IesActors.Model.Committing;

/// <summary>All that a unit's past means for its future. Its actor keeps it, and offers it to each window.</summary>
/// <param name="State">1 for on and 0 for off. NaN leaves the first step free.</param>
/// <param name="Hours">How long it has been in that state.</param>
/// <param name="Output">Its MW in the last step. NaN if that is not known.</param>
/// <param name="Reserve">The MW of upward reserve that it held then.</param>
internal readonly record struct UnitStatus(double State, double Hours, double Output, double Reserve)
{
    public bool IsOn => State == 1;

    public bool IsOff => State == 0;

    public bool IsFree => double.IsNaN(State);

    /// <summary>The status one step later. A unit that was free counts as having always been in its first state.</summary>
    public UnitStatus After(bool isOn, double hours, double output = 0, double reserve = 0)
    {
        var hasSwitched = isOn ? IsOff : IsOn;
        return new(isOn ? 1 : 0, hasSwitched ? hours : Hours + hours, output, reserve);
    }
}

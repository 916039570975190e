namespace IesActors.Model.Committing;

/// <param name="On">1 if the unit is on.</param>
/// <param name="Reserve">The MW of upward reserve that it holds.</param>
internal readonly record struct UnitDispatch(double On, double Reserve);

/// <summary>An actor's record of its unit: the status, and the starts and stops so far with their costs.</summary>
internal sealed class UnitLog(CommitmentSettings commitment, double hours)
{
    private int _starts;
    private double _hoursOn;
    private double _switchingCost;
    private double _noLoadCost;

    public UnitStatus Status { get; private set; } = commitment.InitialStatus;

    public static UnitLog? Of(CommitmentSettings? commitment, double hours) =>
        commitment is null ? null : new(commitment, hours);

    /// <summary>Its next state is then free, and it owes no minimum time.</summary>
    public void LeaveFree() =>
        Status = new(State: double.NaN, Hours: double.PositiveInfinity, Output: double.NaN, Reserve: 0);

    /// <summary>Returns the reading of whether it is on.</summary>
    public double Add(int step, in UnitDispatch told, double output)
    {
        var isOn = told.On > 0;
        if (isOn && Status.IsOff)
        {
            _starts++;
            _switchingCost += commitment.CostOfStartAfter(Status.Hours);
        }
        else if (!isOn && Status.IsOn)
        {
            _switchingCost += commitment.StopCost;
        }

        if (isOn)
        {
            _hoursOn += hours;
            _noLoadCost += commitment.NoLoadCost[step] * hours;
        }

        Status = Status.After(isOn, hours, output, told.Reserve);
        return Status.State;
    }

    public Figure[] Figures() =>
        [
            new("starts", _starts),
            new("hours_on", _hoursOn),
            new("start_cost", _switchingCost, Account.Starts),
            new("no_load_cost", _noLoadCost, Account.Fuel),
        ];
}

namespace IesActors.Model.Assets.CngFleets;

/// <summary>
/// Holds a window's loading to what the trucks can do. It drives them through each solution, limits every step to what they could
/// have taken then, and moves their gas to the steps in which it reaches the node.
/// </summary>
internal sealed class TruckSchedule(CngFleet fleet, StepModel first) : IRevision
{
    // Limits that follow each solution may go round in circles. Later ones only fall, and at last the loading is fixed.
    private const int RevisionsThatMayRaise = 5;
    private const int RevisionsBeforeFixing = 10;

    private readonly Offer[] _start = first.Offers.ToArray();
    private readonly double _rate = fleet.LoadingRate(first.Case);
    private readonly List<Loading> _steps = [];
    private int _revisions;

    public void Add(StepModel step, Term carried)
    {
        var loading = new Loading(carried.Column, step.Program.Columns[carried.Column].Upper);
        if (fleet.Node is not null)
        {
            loading.Node = step.Node(fleet.Node);
            loading.Vent = step.Vent(fleet.Node);
        }

        _steps.Add(loading);
    }

    public bool Revise(IRevisable program, int committed)
    {
        Drive(program.Values);
        var tolerance = 1e-9 * fleet.Payload / first.Hours;
        var holds = _steps
            .Take(committed)
            .All(step =>
                program.Values[step.Column] <= step.Loaded + tolerance
                && (
                    fleet.Node is null
                    || Math.Abs(program.Values[step.Column] + step.Shift - step.Unloaded) <= tolerance
                )
            );
        if (holds)
        {
            return false;
        }

        _revisions++;
        foreach (var step in _steps)
        {
            var most =
                _revisions <= RevisionsThatMayRaise
                    ? step.Possible
                    : Math.Min(step.Possible, program.Upper(step.Column));
            var isFixed = _revisions > RevisionsBeforeFixing;
            program.SetBounds(step.Column, 0, isFixed ? step.Loaded : most);
            if (_revisions == RevisionsBeforeFixing + 1)
            {
                // A reward holds it at its limit, but gives way where a plant cannot run so low.
                program.AddCost(step.Column, -first.Window.Ceiling * PlanScales.GasEnergy * first.Hours);
            }

            if (fleet.Node is not null)
            {
                var shift = step.Unloaded - step.Loaded;
                program.AddConstant(step.Node.Row, shift - step.Shift);
                program.SetBounds(step.Vent, 0, step.Unloaded);
                step.Shift = shift;
            }
        }

        return true;
    }

    private void Drive(double[] values)
    {
        var hours = first.Hours;
        var bay = new LoadingBay(fleet, hours);
        Offer[] offers = [.. _start];
        var trucks = new Dispatch[offers.Length];
        foreach (var step in _steps)
        {
            bay.Start(offers, trucks);
            step.Possible = Math.Min(step.Most, bay.LoadAmount(trucks, _rate, step.Most * hours) / hours);
            bay.Start(offers, trucks);
            step.Loaded = bay.LoadAmount(trucks, _rate, values[step.Column] * hours) / hours;
            step.Unloaded = trucks.Sum(truck => truck.Detail<TruckDispatch>().Unloading);
            for (var i = 0; i < offers.Length; i++)
            {
                offers[i].Detail<TruckOffer>() = trucks[i].Detail<TruckDispatch>().After(hours);
            }
        }
    }

    /// <summary>One step, in m³/h.</summary>
    private sealed class Loading(int column, double most)
    {
        public int Column { get; } = column;

        public double Most { get; } = most;

        public Place Node { get; set; }

        public int Vent { get; set; }

        public double Possible { get; set; }

        public double Loaded { get; set; }

        public double Unloaded { get; set; }

        /// <summary>What the node's balance adds to the loading, to make it the unloading.</summary>
        public double Shift { get; set; }
    }
}

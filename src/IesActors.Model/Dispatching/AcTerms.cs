using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Model.Dispatching;

/// <summary>The AC equations of one step in voltages and angles, with the limits on voltage, reactive power and apparent power.</summary>
internal sealed class AcTerms : INonlinear
{
    // Keeps the rounding of the exact flow on the right side of a line's limit.
    private const double Margin = 2e-6;

    private readonly StepModel _model;
    private readonly PowerNetwork _network;
    private readonly int[] _angle;
    private readonly int[] _voltage;
    private readonly int[] _reactiveRow;

    private readonly int?[] _limitRow;

    // For each branch, the row that defines its active flow. That of its reactive flow is the next.
    private readonly int[] _flowRows;
    private readonly Admittance.TwoPort[] _admittances;

    public AcTerms(StepModel model, PowerTerms shortages)
    {
        _model = model;
        _network = model.Case.Power.At(model.First, model.Case.Assets).Network;
        var count = _network.Buses.Length;
        _angle = new int[count];
        _voltage = new int[count];
        _reactiveRow = new int[count];

        _admittances = Array.ConvertAll(_network.Branches, Admittance.TwoPort.Of);
        var angles = _network.NoLoadAngles;
        for (var bus = 0; bus < count; bus++)
        {
            AddBus(bus, angles[bus]);
        }

        AddReactiveInjections(shortages);
        _limitRow = [.. Enumerable.Range(0, _network.Branches.Length).Select(AddLimit)];
        _flowRows = new int[model.IsSecure ? _network.Branches.Length : 0];
        ActiveFlows = new int[_flowRows.Length];
        ReactiveFlows = new int[_flowRows.Length];
        for (var branch = 0; branch < _flowRows.Length; branch++)
        {
            AddFlow(branch);
        }

        model.Window.Nonlinear.Add(this, model.Index);
    }

    /// <summary>For N-1 only: the column of the mean of the power at each branch's two ends, or -1 for one that is open.</summary>
    public int[] ActiveFlows { get; }

    public int[] ReactiveFlows { get; }

    private LinearProgram Program => _model.Program;

    private PlanScales Scales => _model.Scales;

    public int? LimitRow(int branch) => _limitRow[branch];

    public double Voltage(int bus, double[] values) =>
        _voltage[bus] < 0 ? _network.Buses[bus].Voltage : values[_voltage[bus]];

    public double Angle(int bus, double[] values) => _angle[bus] < 0 ? _network.Buses[bus].Angle : values[_angle[bus]];

    public void Evaluate(double[] values, Linearisation terms)
    {
        var scale = 100 * Scales.Power;
        for (var bus = 0; bus < _angle.Length; bus++)
        {
            if (_network.Buses[bus] is { Role: not BusRole.Dead, Shunt: var shunt } && shunt != 0)
            {
                var voltage = Voltage(bus, values);
                terms.Take(
                    _model.Bus(bus).Row,
                    -shunt.Real * voltage * voltage,
                    scale,
                    new Term(_voltage[bus], -2 * shunt.Real * voltage)
                );
                if (_reactiveRow[bus] >= 0)
                {
                    terms.Take(
                        _reactiveRow[bus],
                        shunt.Imaginary * voltage * voltage,
                        scale,
                        new Term(_voltage[bus], 2 * shunt.Imaginary * voltage)
                    );
                }
            }
        }

        for (var i = 0; i < _admittances.Length; i++)
        {
            var branch = _network.Branches[i];
            if (!_network.IsLive(branch))
            {
                continue;
            }

            var from = EndOf(branch.From, branch.To, _admittances[i].FromFrom, _admittances[i].FromTo, values);
            var to = EndOf(branch.To, branch.From, _admittances[i].ToTo, _admittances[i].ToFrom, values);
            TakeBalances(terms, from, scale);
            TakeBalances(terms, to, scale);
            if (_flowRows.Length > 0)
            {
                Take(terms, _flowRows[i], from, Complex.One, scale);
                Take(terms, _flowRows[i], to, -Complex.One, scale);
                Take(terms, _flowRows[i] + 1, from, Complex.ImaginaryOne, scale);
                Take(terms, _flowRows[i] + 1, to, -Complex.ImaginaryOne, scale);
            }

            if (_limitRow[i] is { } row)
            {
                TakeLimit(terms, row, from, to, _model[_model.Case.Power.Capacity[i]]);
            }
        }
    }

    private static double Along(Complex direction, Complex power) =>
        (direction.Real * power.Real) + (direction.Imaginary * power.Imaginary);

    private void AddBus(int index, double angle)
    {
        var bus = _network.Buses[index];
        _angle[index] = _voltage[index] = _reactiveRow[index] = -1;
        if (bus.Role == BusRole.Dead)
        {
            return;
        }

        if (bus.Role != BusRole.Reference)
        {
            var unit = Scales.Power / _network.BaseMva * _network.TypicalImpedance;
            _angle[index] = _model.Builder.Column(angle - Math.PI, angle + Math.PI, 0, unit);
            _model.Window.Nonlinear.AddCurved(_angle[index], angle, reach: 0.3);
        }

        if (bus.Role == BusRole.Load)
        {
            AddVoltage(index, guess: 1);
            _reactiveRow[index] = _model.Limit(0, 0);
        }
        else if (double.IsFinite(bus.MinReactive) || double.IsFinite(bus.MaxReactive))
        {
            AddRegulator(index);
        }

        if (_reactiveRow[index] >= 0)
        {
            _model.Soft(_reactiveRow[index], SoftKind.Bus, $"{bus.Name} (reactive)", 1, Scales.Power);
        }
    }

    private void AddVoltage(int index, double guess)
    {
        var bus = _network.Buses[index];
        _voltage[index] = _model.Builder.Column(
            Math.Max(0.3, bus.MinVoltage),
            Math.Min(2, bus.MaxVoltage),
            0,
            Scales.Power / _network.BaseMva * _network.TypicalImpedance
        );
        _model.NetworkLimit(_voltage[index], bus.Name, 1000 * Scales.Power, lowest: 0.3);
        _model.Window.Nonlinear.AddCurved(_voltage[index], guess, reach: 0.1);
    }

    private void AddRegulator(int index)
    {
        var bus = _network.Buses[index];
        var given = _model.Builder.Column(bus.MinReactive, bus.MaxReactive, 0, Scales.Power);
        _model.NetworkLimit(given, bus.Name, 1);
        _reactiveRow[index] = _model.Limit(0, 0, new Term(given, 1));
        if (_model.Case.Power.Settings.ReactiveLimits && bus.Role == BusRole.Regulated)
        {
            // It gives up its voltage only to keep a limit: a hundredth of it costs more than it could save in losses.
            AddVoltage(index, bus.Voltage);
            var row = _model.Limit(bus.Voltage, bus.Voltage, new Term(_voltage[index], 1));
            var cost = 1000 * Scales.Power * _model.Hours;
            Program.Put(row, _model.Builder.Column(0, 1, cost, 0.001), 1);
            Program.Put(row, _model.Builder.Column(0, 1, cost, 0.001), -1);
        }
    }

    // A load that is shed in part draws that much less reactive power too.
    private void AddReactiveInjections(PowerTerms shortages)
    {
        var sheddable = new double[_angle.Length];
        foreach (var (index, asset) in _model.Case.Assets.Index())
        {
            var terms = _model.Assets[index];
            var bus = _model.Case.Power.IndexOf(asset.AtBus);
            if (bus < 0 || _reactiveRow[bus] < 0)
            {
                if (terms.Reactive.Value != 0)
                {
                    Program.Columns[terms.Reactive.Column] = Program.Columns[terms.Reactive.Column] with
                    {
                        Lower = 0,
                        Upper = 0,
                    };
                }

                continue;
            }

            Program.PutConstant(_reactiveRow[bus], terms.FixedReactive - terms.ReactiveDemand);
            sheddable[bus] += terms.PowerDemand > 0 ? terms.ReactiveDemand : 0;
            if (terms.Reactive.Value != 0)
            {
                Program.Put(_reactiveRow[bus], terms.Reactive.Column, 1);
            }
        }

        for (var bus = 0; bus < sheddable.Length; bus++)
        {
            var columns = shortages.ShortageColumns(bus);
            for (var column = columns.Start.Value; column < columns.End.Value && sheddable[bus] != 0; column++)
            {
                Program.Put(_reactiveRow[bus], column, sheddable[bus] / shortages.Sheddable(bus));
            }
        }
    }

    private int? AddLimit(int index)
    {
        var capacity = _model[_model.Case.Power.Capacity[index]] * (1 - Margin);
        if (!_network.IsLive(_network.Branches[index]) || double.IsInfinity(capacity))
        {
            return null;
        }

        var row = _model.Limit(-capacity, capacity);
        _model.Soft(row, SoftKind.Limit, _network.Branches[index].Name, 1, Scales.Power);
        return row;
    }

    // S_from − S_to − 2 · flow = 0
    private void AddFlow(int branch)
    {
        int Add() => _model.Builder.Column(double.NegativeInfinity, double.PositiveInfinity, 0, Scales.Power);

        ActiveFlows[branch] = ReactiveFlows[branch] = -1;
        if (_network.IsLive(_network.Branches[branch]))
        {
            ActiveFlows[branch] = Add();
            ReactiveFlows[branch] = Add();
            _flowRows[branch] = _model.Limit(0, 0, new Term(ActiveFlows[branch], -2));
            _model.Limit(0, 0, new Term(ReactiveFlows[branch], -2));
        }
    }

    // S = V_here² · conj(Y_own) + V_here · conj(Y_mutual · V_there), in MVA.
    private BranchEnd EndOf(int here, int there, Complex own, Complex mutual, double[] values)
    {
        var voltageHere = Voltage(here, values);
        var voltageThere = Voltage(there, values);
        var self = _network.BaseMva * voltageHere * voltageHere * Complex.Conjugate(own);
        var across =
            Complex.Conjugate(mutual)
            * Complex.FromPolarCoordinates(
                _network.BaseMva * voltageHere * voltageThere,
                Angle(here, values) - Angle(there, values)
            );
        return new(
            here,
            there,
            self + across,
            Complex.ImaginaryOne * across,
            ((2 * self) + across) / voltageHere,
            across / voltageThere
        );
    }

    private void TakeBalances(Linearisation terms, in BranchEnd end, double scale)
    {
        Take(terms, _model.Bus(end.Here).Row, end, -Complex.One, scale);
        if (_reactiveRow[end.Here] >= 0)
        {
            Take(terms, _reactiveRow[end.Here], end, -Complex.ImaginaryOne, scale);
        }
    }

    private void Take(Linearisation terms, int row, in BranchEnd end, Complex direction, double scale) =>
        terms.Take(
            row,
            Along(direction, end.Power),
            scale,
            new Term(_angle[end.Here], Along(direction, end.ByAngle)),
            new Term(_angle[end.There], -Along(direction, end.ByAngle)),
            new Term(_voltage[end.Here], Along(direction, end.ByVoltageHere)),
            new Term(_voltage[end.There], Along(direction, end.ByVoltageThere))
        );

    // The apparent power at the heavier end, positive if active power flows from the first. Far from the limit, active power stands for it.
    private void TakeLimit(Linearisation terms, int row, in BranchEnd from, in BranchEnd to, double capacity)
    {
        var isFrom = from.Power.Magnitude >= to.Power.Magnitude;
        var end = isFrom ? from : to;
        var apparent = end.Power.Magnitude;
        var direction =
            (apparent > capacity / 2 ? end.Power / apparent * (end.Power.Real < 0 ? -1 : 1) : Complex.One)
            * (isFrom ? 1 : -1);
        var byAngle = Along(direction, end.ByAngle) * (isFrom ? 1 : -1);
        terms.Take(
            row,
            Along(direction, end.Power),
            capacity,
            Math.Max(0, apparent - (capacity * (1 - (Margin / 2)))),
            new Term(_angle[from.Here], byAngle),
            new Term(_angle[to.Here], -byAngle),
            new Term(_voltage[from.Here], Along(direction, isFrom ? end.ByVoltageHere : end.ByVoltageThere)),
            new Term(_voltage[to.Here], Along(direction, isFrom ? end.ByVoltageThere : end.ByVoltageHere))
        );
    }

    /// <summary>The power that enters a branch at one end, and its derivatives by that end's angle and by both voltages.</summary>
    private readonly record struct BranchEnd(
        int Here,
        int There,
        Complex Power,
        Complex ByAngle,
        Complex ByVoltageHere,
        Complex ByVoltageThere
    );
}

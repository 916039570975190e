using System.Numerics;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Power;

internal enum ReactiveLimits
{
    Ignored,

    /// <summary>A regulated bus at its limit gives up its voltage.</summary>
    Regulators,

    /// <summary>So does a reference bus, which hands its role to the island's first regulated bus, as in MATPOWER.</summary>
    RegulatorsAndReference,
}

/// <summary>Newton's method in polar form, on one 2×2 block for each pair of joined buses.</summary>
/// <remarks>
/// With T_ij = V_i · conj(Y_ij · V_j), the injection is S_i = Σ_j T_ij. In the unknowns (Δθ_j, Δ|V_j| / |V_j|),
/// block (i, j) of the Jacobian of (P_i, Q_i) is [Im T_ij, Re T_ij; −Re T_ij, Im T_ij], and the diagonal block gains
/// [−Q_i, P_i; P_i, Q_i]. A quantity that is held replaces its row by a row of the identity, so the pattern never changes.
/// </remarks>
internal class AcPowerFlow : PowerFlow
{
    private const int MaxIterations = 40;
    private const double ReactiveToleranceMvar = 5e-6;

    // The equations have further solutions with buses near zero voltage, at which no network runs.
    private const double CollapsedVoltage = 0.3;

    private readonly ReactiveLimits _limits;
    private readonly Admittance _admittance;
    private readonly SparseLu<Block2, Pair> _jacobian;
    private readonly BusRole[] _role;
    private readonly Complex[] _phasor;
    private readonly Complex[] _scheduled;
    private readonly Complex[] _injected;
    private readonly Pair[] _correction;
    private readonly double[] _tolerance;
    private readonly bool _firstStartMissesShift;
    private int _worstBus;
    private bool _startMissesShift;

    public AcPowerFlow(PowerNetwork network, ReactiveLimits limits)
        : base(network)
    {
        var count = network.Buses.Length;
        _limits = limits;
        HeldVoltage = Array.ConvertAll(network.Buses, bus => bus.Voltage);
        _admittance = new Admittance(network);
        _jacobian = new(_admittance.Pattern);
        _role = new BusRole[count];
        _phasor = new Complex[count];
        _scheduled = new Complex[count];
        _injected = new Complex[count];
        _correction = new Pair[count];

        // A very short line makes rounding alone exceed a fixed tolerance.
        _tolerance = [.. _admittance.Diagonal.Select(y => 1e-11 + (4e-15 * y.Magnitude))];
        for (var i = 0; i < count; i++)
        {
            (Voltage[i], Angle[i]) =
                network.Buses[i].Role == BusRole.Dead ? (0, 0) : (network.Buses[i].Voltage, network.Buses[i].Angle);
        }

        // From angles that ignore a large phase shift, Newton's method can fall to a solution near zero voltage.
        _firstStartMissesShift = network.Branches.Any(branch =>
            network.IsLive(branch)
            && branch.Shift != 0
            && Math.Cos(Angle[branch.From] - Angle[branch.To] - branch.Shift) < 0.9
        );
        _startMissesShift = _firstStartMissesShift;
    }

    protected override void SolveEquations(ReadOnlySpan<Complex> injection)
    {
        var buses = Network.Buses;
        for (var i = 0; i < buses.Length; i++)
        {
            _role[i] = buses[i].Role;
            _scheduled[i] = injection[i] / Network.BaseMva;
            Voltage[i] = HoldsVoltage(i) ? HeldVoltage[i] : Voltage[i];
        }

        Iterations = 0;
        do
        {
            var converged =
                (_startMissesShift && ConvergeFromFlatStart(injection))
                || (Converge(maxStep: double.PositiveInfinity) && !HasCollapsed())
                || ConvergeFromFlatStart(injection);
            _startMissesShift = false;
            if (!converged)
            {
                throw new NoSolutionException(
                    $"The AC power flow diverged; the mismatch is largest at bus {buses[_worstBus].Name}. "
                        + "The network probably cannot carry this load: check the demand and impedances near that bus."
                );
            }

            for (var i = 0; i < buses.Length; i++)
            {
                var extra = (_injected[i] * Network.BaseMva) - injection[i];
                Balancing[i] = buses[i].Role is BusRole.Regulated or BusRole.Reference ? extra : 0;
            }
        } while (_limits != ReactiveLimits.Ignored && ReleaseRegulatorsAtLimit());

        RestoreReferenceAngles();
    }

    /// <summary>Input: the voltage of each bus that holds one.</summary>
    public double[] HeldVoltage { get; }

    public override (Complex From, Complex To) Flow(int branch)
    {
        var y = _admittance.Branches[branch];
        var (from, to) = (_phasor[Network.Branches[branch].From], _phasor[Network.Branches[branch].To]);
        return (
            Network.BaseMva * from * Complex.Conjugate((y.FromFrom * from) + (y.FromTo * to)),
            Network.BaseMva * to * Complex.Conjugate((y.ToFrom * from) + (y.ToTo * to))
        );
    }

    /// <summary>Depends on its arguments alone, and leaves the check to the caller. The first solve starts from the network's own angles.</summary>
    /// <exception cref="NoSolutionException">The equations have no solution that could be found.</exception>
    public void SolveFrom(
        ReadOnlySpan<double> voltage,
        ReadOnlySpan<double> angle,
        ReadOnlySpan<Complex> injection,
        bool isFirst
    )
    {
        voltage.CopyTo(Voltage);
        angle.CopyTo(Angle);
        _jacobian.GuardsPivots = false;
        _startMissesShift = isFirst && _firstStartMissesShift;
        SolveEquations(injection);
    }

    /// <summary>Forgets the last solution.</summary>
    public void StartFlat()
    {
        for (var i = 0; i < Voltage.Length; i++)
        {
            (Voltage[i], Angle[i]) =
                Network.Buses[i].Role == BusRole.Dead
                    ? (0, 0)
                    : (1, Network.Buses[Network.ReferenceOf[Network.IslandOf[i]]].Angle);
        }
    }

    protected void UpdatePhasors()
    {
        var phasor = _phasor;
        for (var i = 0; i < phasor.Length; i++)
        {
            var (sin, cos) = Math.SinCos(Angle[i]);
            phasor[i] = new(Voltage[i] * cos, Voltage[i] * sin);
        }
    }

    private bool HoldsVoltage(int bus) => _role[bus] is BusRole.Regulated or BusRole.Reference;

    private bool HasCollapsed()
    {
        for (var i = 0; i < _role.Length; i++)
        {
            if (_role[i] == BusRole.Load && Voltage[i] < CollapsedVoltage)
            {
                return true;
            }
        }

        return false;
    }

    private bool Converge(double maxStep)
    {
        for (var iteration = 0; ; iteration++, Iterations++)
        {
            var excess = Linearise();
            Residual = excess == 0 ? 0 : excess * _tolerance[_worstBus] * Network.BaseMva;
            if (excess <= 1)
            {
                return true;
            }

            if (iteration == MaxIterations || !double.IsFinite(excess) || !_jacobian.TryFactorise(out _))
            {
                return false;
            }

            _jacobian.Solve(_correction);
            var largest = 0.0;
            foreach (var correction in _correction)
            {
                largest = Math.Max(largest, Math.Abs(correction.Second));
            }

            var damping = Math.Min(1, maxStep / largest);
            if (damping * largest >= 1)
            {
                return false;
            }

            for (var i = 0; i < _correction.Length; i++)
            {
                Angle[i] += damping * _correction[i].First;
                Voltage[i] *= 1 + (damping * _correction[i].Second);
            }
        }
    }

    // Damped, and with angles from a DC flow, which carries the phase shifts of transformers.
    private bool ConvergeFromFlatStart(ReadOnlySpan<Complex> injection)
    {
        _jacobian.GuardsPivots = true;
        var angles = DcAngles(injection, branch => branch.Reactance == 0 ? Impedance(branch) : branch.Reactance)
            ?? DcAngles(injection, Impedance);
        for (var i = 0; i < _role.Length; i++)
        {
            if (_role[i] != BusRole.Dead)
            {
                Voltage[i] = _role[i] == BusRole.Load ? 1 : Voltage[i];
                Angle[i] = angles?[i]
                    ?? Network
                        .Buses[_role[i] == BusRole.Reference ? i : Network.ReferenceOf[Network.IslandOf[i]]]
                        .Angle;
            }
        }

        return Converge(maxStep: 0.15);
    }

    private static double Impedance(Branch branch) => double.Hypot(branch.Resistance, branch.Reactance);

    /// <summary>Null where these reactances cancel.</summary>
    private double[]? DcAngles(ReadOnlySpan<Complex> injection, Func<Branch, double> reactance)
    {
        var branches = Array.ConvertAll(Network.Branches, branch => branch with { Reactance = reactance(branch) });
        try
        {
            var dc = new DcPowerFlow(
                new PowerNetwork(Network.BaseMva, Network.Buses, branches) { Pattern = Network.Pattern }
            );
            dc.Solve(injection);
            return dc.Angle;
        }
        catch (NoSolutionException)
        {
            return null;
        }
    }

    /// <summary>Fills the Jacobian and the mismatches. Returns the largest mismatch as a multiple of its tolerance.</summary>
    private double Linearise()
    {
        var (y, values, phasor) = (_admittance, _jacobian.Values, _phasor);
        Array.Clear(values);
        UpdatePhasors();
        var worst = 0.0;
        for (var i = 0; i < phasor.Length; i++)
        {
            var active = _role[i] is BusRole.Load or BusRole.Regulated ? 1.0 : 0.0;
            var reactive = _role[i] == BusRole.Load ? 1.0 : 0.0;
            var own = Voltage[i] * Voltage[i] * Complex.Conjugate(y.Diagonal[i]);
            var total = own;
            for (var e = y.Start[i]; e < y.Start[i + 1]; e++)
            {
                var term = phasor[i] * Complex.Conjugate(y.Value[e] * phasor[y.Column[e]]);
                total += term;
                values[y.Slot[e]] = new(
                    active * term.Imaginary,
                    active * term.Real,
                    -reactive * term.Real,
                    reactive * term.Imaginary
                );
            }

            values[y.Pattern.Position[i]] = new(
                (active * (own.Imaginary - total.Imaginary)) + (1 - active),
                active * (own.Real + total.Real),
                reactive * (total.Real - own.Real),
                (reactive * (own.Imaginary + total.Imaginary)) + (1 - reactive)
            );
            _injected[i] = total;
            _correction[i] = new(
                active * (_scheduled[i].Real - total.Real),
                reactive * (_scheduled[i].Imaginary - total.Imaginary)
            );
            var excess = Math.Max(Math.Abs(_correction[i].First), Math.Abs(_correction[i].Second)) / _tolerance[i];
            _worstBus = excess > worst ? i : _worstBus;
            worst = Math.Max(worst, excess);
        }

        return worst;
    }

    private bool ReleaseRegulatorsAtLimit()
    {
        var released = false;
        for (var i = 0; i < _role.Length; i++)
        {
            released |= _role[i] == BusRole.Regulated && TryRelease(i);
        }

        for (var i = 0; i < _role.Length && _limits == ReactiveLimits.RegulatorsAndReference; i++)
        {
            if (_role[i] == BusRole.Reference && FirstRegulatorBeside(i) is >= 0 and var heir && TryRelease(i))
            {
                _role[heir] = BusRole.Reference;
                released = true;
            }
        }

        return released;
    }

    private int FirstRegulatorBeside(int bus) =>
        Enumerable
            .Range(0, _role.Length)
            .FirstOrDefault(i => _role[i] == BusRole.Regulated && Network.IslandOf[i] == Network.IslandOf[bus], -1);

    private bool TryRelease(int bus)
    {
        var given = Balancing[bus].Imaginary;
        var excess = given - Math.Max(Network.Buses[bus].MinReactive, Math.Min(given, Network.Buses[bus].MaxReactive));
        if (Math.Abs(excess) <= ReactiveToleranceMvar)
        {
            return false;
        }

        var active = _role[bus] == BusRole.Reference ? _injected[bus].Real : _scheduled[bus].Real;
        _scheduled[bus] = new(active, _injected[bus].Imaginary - (excess / Network.BaseMva));
        _role[bus] = BusRole.Load;
        return true;
    }

    // Flows depend on angle differences alone, so the phasors need no update.
    private void RestoreReferenceAngles()
    {
        foreach (var reference in Network.ReferenceOf)
        {
            if (reference >= 0 && _role[reference] != BusRole.Reference)
            {
                var drift = Angle[reference] - Network.Buses[reference].Angle;
                for (var i = 0; i < Angle.Length; i++)
                {
                    Angle[i] -= Network.IslandOf[i] == Network.IslandOf[reference] ? drift : 0;
                }
            }
        }
    }
}

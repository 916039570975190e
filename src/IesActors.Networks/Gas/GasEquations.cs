using IesActors.Networks.Sparse;

namespace IesActors.Networks.Gas;

internal enum LinkMode
{
    /// <summary>A pipe follows its law; anything else passes gas at equal pressure.</summary>
    Open,
    Closed,
    AtRatio,
    AtOutletPressure,

    /// <summary>A compressor takes only what keeps its inlet at its least pressure.</summary>
    AtInletPressure,

    /// <summary>A regulator holds its outlet pressure against supplies that nothing else can take. Its inlet pressure is unknown.</summary>
    HoldingBack,
}

/// <summary>Newton's method on squared pressures π and flows q, for given link modes and pinned nodes.</summary>
/// <remarks>
/// Each link's linearised equation gives Δq = (F + F_from·Δπ_from + F_to·Δπ_to) / R, with R = −∂F/∂q. Putting that into
/// the nodal balances leaves one sparse system in Δπ. R is zero for a compressor, and for a pipe at rest, so it is given a
/// floor. The floor enters the Jacobian only: it changes the path, not the solution.
/// </remarks>
internal sealed class GasEquations
{
    private const int MaxIterations = 200;
    private const double SlopeFloor = 1e-7;

    private readonly GasLink[] _links;
    private readonly LinkControls _controls;
    private readonly Linepack? _linepack;
    private readonly SparsePattern _pattern;
    private readonly SparseLu<Scalar, double> _matrix;
    private readonly (int FromTo, int ToFrom)[] _slots;
    private readonly LinkEquation[] _equations;
    private readonly double[] _correction;
    private readonly double[] _resistance;

    public GasEquations(GasNetwork network, LinkControls controls, Linepack? linepack)
    {
        _controls = controls;
        _linepack = linepack;
        var nodes = network.Nodes.Length;
        _links = network.Links;
        _pattern = new SparsePattern(nodes, _links.Select(link => (link.From, link.To)));
        _matrix = new(_pattern);
        _slots = [.. _links.Select(link => (_pattern.Slot(link.From, link.To), _pattern.Slot(link.To, link.From)))];
        _equations = new LinkEquation[_links.Length];
        _resistance = [.. _links.Select(link => link.Law is null ? 0 : Math.Pow(link.Law.Conductance(1), -2))];
        _correction = new double[nodes];
        Squared = new double[nodes];
        Pinned = new bool[nodes];
        Injection = new double[nodes];
        Excess = new double[nodes];
        Flow = new double[_links.Length];
        Mode = new LinkMode[_links.Length];
    }

    public double[] Squared { get; }

    /// <summary>Nodes whose pressure is given and whose balance is left open.</summary>
    public bool[] Pinned { get; }

    public double[] Injection { get; }

    /// <summary>What reaches a node and is not drawn: zero unless the node is pinned.</summary>
    public double[] Excess { get; }

    public double[] Flow { get; }

    public LinkMode[] Mode { get; }

    public int Iterations { get; set; }

    /// <summary>The largest error of a link's equation, in bar².</summary>
    public double Residual { get; private set; }

    /// <summary>The link that moved most in the last iteration.</summary>
    public int WorstLink { get; private set; }

    public bool Converge()
    {
        // Stored gas is known only to its rounding, which sets how well a node can balance.
        var (throughput, top) = (1e-6 + (1e-3 * _linepack?.Turnover ?? 0), 1.0);
        for (var i = 0; i < Squared.Length; i++)
        {
            throughput += Math.Abs(Injection[i]);
            top = Pinned[i] ? Math.Max(top, Squared[i]) : top;
        }

        var previous = double.PositiveInfinity;
        var previousResidual = double.PositiveInfinity;
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            Iterations++;
            var residual = Residual = Linearise(throughput, top);
            if (!_matrix.TryFactorise(out _))
            {
                return false;
            }

            _matrix.Solve(_correction);
            var change = Advance(throughput);

            // Flow round a loop that carries almost nothing is known only as well as rounding leaves its pressures.
            var stalled = residual <= 1e-14 * top && change >= previous / 4;
            if (residual <= 1e-11 * top && (change <= 1e-11 || stalled) && Balance() <= 1e-11 * throughput + 1e-9)
            {
                return true;
            }

            // Where modes contradict each other, the error stays while the flows grow by as much in every iteration.
            var isStuck = residual > 1e-9 * top && Math.Abs(residual - previousResidual) <= 1e-6 * residual;
            if (!double.IsFinite(residual) || (iteration >= 8 && isStuck && change * iteration >= 0.5))
            {
                return false;
            }

            previous = change;
            previousResidual = residual;
        }

        return false;
    }

    private double Linearise(double throughput, double top)
    {
        var (residual, scale, softest) = (0.0, throughput, double.PositiveInfinity);
        for (var e = 0; e < _links.Length; e++)
        {
            var equation = _equations[e] = Evaluate(e);
            residual = Math.Max(residual, Math.Abs(equation.Residual));
            if (_resistance[e] > 0)
            {
                scale = Math.Max(
                    scale,
                    Flow[e] == 0 ? Math.Sqrt(Math.Abs(equation.Residual) / _resistance[e]) : Math.Abs(Flow[e])
                );
                softest = Math.Min(softest, _resistance[e]);
            }
        }

        // In a network at rest, slopes scaled by its flows would turn rounding in the pressures into large flows.
        scale = Math.Max(scale, 1e-5 * Math.Sqrt(top / softest));
        var floor = double.IsFinite(softest) ? SlopeFloor * softest * scale : top / (1 + throughput);
        Balance();
        Excess.CopyTo(_correction, 0);
        var (values, diagonal) = (_matrix.Values, _pattern.Position);
        Array.Clear(values);
        for (var e = 0; e < _links.Length; e++)
        {
            var (link, equation) = (_links[e], _equations[e]);

            // From rest, a secant towards the flows elsewhere replaces the flat tangent.
            var slope =
                _resistance[e] == 0
                    ? floor
                    : Math.Max(equation.ByFlow, _resistance[e] * scale * (Flow[e] == 0 ? 0.1 : SlopeFloor));
            var ease = Mode[e] == LinkMode.Closed ? 0 : 1 / slope;
            equation = _equations[e] = new(ease * equation.Residual, ease * equation.ByFrom, ease * equation.ByTo, 1);
            if (!Pinned[link.From])
            {
                values[diagonal[link.From]].Value += (1 + _controls.Fuel[e]) * equation.ByFrom;
                values[_slots[e].FromTo].Value += (1 + _controls.Fuel[e]) * equation.ByTo;
                _correction[link.From] -= (1 + _controls.Fuel[e]) * equation.Residual;
            }

            if (!Pinned[link.To])
            {
                values[diagonal[link.To]].Value -= equation.ByTo;
                values[_slots[e].ToFrom].Value -= equation.ByFrom;
                _correction[link.To] += equation.Residual;
            }
        }

        for (var i = 0; i < Pinned.Length; i++)
        {
            values[diagonal[i]].Value += _linepack?.Packing(i, Squared[i]).Slope ?? 0;
            if (Pinned[i])
            {
                (values[diagonal[i]].Value, _correction[i]) = (1, 0);
            }
        }

        return residual;
    }

    private LinkEquation Evaluate(int index)
    {
        var link = _links[index];
        var (from, to) = (Squared[link.From], Squared[link.To]);
        switch (Mode[index])
        {
            case LinkMode.Closed:
                Flow[index] = 0;
                return default;
            case LinkMode.AtRatio:
                var squaredRatio = _controls.SquaredRatio(index);
                return new((squaredRatio * from) - to, squaredRatio, -1, 0);
            case LinkMode.AtOutletPressure or LinkMode.HoldingBack:
                return new(_controls.SetPoint[index] - to, 0, -1, 0);
            case LinkMode.AtInletPressure:
                return new(from - _controls.LeastInlet[index], 1, 0, 0);
            default:
                return link.Law?.Evaluate(from, to, Flow[index]) ?? new(from - to, 1, -1, 0);
        }
    }

    /// <summary>Applies the step. Returns the largest change of a flow, relative to the flows' size.</summary>
    private double Advance(double throughput)
    {
        var (largest, scale) = (0.0, throughput);
        for (var e = 0; e < _links.Length; e++)
        {
            var equation = _equations[e];
            var change =
                equation.Residual
                + (equation.ByFrom * _correction[_links[e].From])
                + (equation.ByTo * _correction[_links[e].To]);
            Flow[e] += change;
            WorstLink = Math.Abs(change) > largest ? e : WorstLink;
            largest = Math.Max(largest, Math.Abs(change));
            scale = Math.Max(scale, Math.Abs(Flow[e]));
        }

        for (var i = 0; i < Squared.Length; i++)
        {
            Squared[i] += _correction[i];
        }

        return largest / scale;
    }

    /// <summary>Fills <see cref="Excess"/> and returns its largest size at a free node.</summary>
    private double Balance()
    {
        Injection.CopyTo(Excess, 0);
        for (var e = 0; e < _links.Length; e++)
        {
            Excess[_links[e].From] -= (1 + _controls.Fuel[e]) * Flow[e];
            Excess[_links[e].To] += Flow[e];
        }

        var worst = 0.0;
        for (var i = 0; i < Excess.Length; i++)
        {
            Excess[i] -= _linepack?.Packing(i, Squared[i]).Flow ?? 0;
            worst = Pinned[i] ? worst : Math.Max(worst, Math.Abs(Excess[i]));
        }

        return worst;
    }
}

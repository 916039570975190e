using MathNet.Numerics.LinearAlgebra;

namespace IesActors.Model.Assets.GasPlants;

/// <summary>
/// A forecast made every 24 hours for the next 24, from the load seen so far (battery paper, section 2).
/// The load is modelled as a₀ + Σₖ (aₖ·cos kωt + bₖ·sin kωt), with ω one turn a day.
/// </summary>
internal abstract class LoadForecast
{
    private double[]? _issued;

    protected LoadForecast(int stepsPerDay, int harmonics) => Terms =
    [
        .. Enumerable.Range(0, stepsPerDay).Select(step => Enumerable.Range(0, (2 * harmonics) + 1)
            .Select(term => (term, angle: 2 * Math.PI * ((term + 1) / 2) * step / stepsPerDay))
            .Select(wave => wave.term % 2 == 0 ? Math.Cos(wave.angle) : Math.Sin(wave.angle))
            .ToArray()),
    ];

    /// <summary>The model's terms at each step of a day.</summary>
    protected double[][] Terms { get; }

    public static LoadForecast For(GasPlantStrategy strategy, double stepHours)
    {
        var (stepsPerDay, window) = ((int)Math.Round(24 / stepHours), (int)Math.Min(int.MaxValue, Math.Round(strategy.Window / stepHours)));
        return strategy.Forecast == ForecastMethod.Kalman
            ? new KalmanForecast(stepsPerDay, strategy.Harmonics, window)
            : new LeastSquaresForecast(stepsPerDay, strategy.Harmonics, window);
    }

    /// <summary>NaN during the first day.</summary>
    public double Predict(int step) => _issued is null ? double.NaN : Dot(Terms[step % Terms.Length], _issued);

    public void Observe(int step, double load)
    {
        Learn(Terms[step % Terms.Length], load);
        _issued = (step + 1) % Terms.Length == 0 ? Coefficients() : _issued;
    }

    protected static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    protected abstract void Learn(double[] terms, double load);

    protected abstract double[] Coefficients();
}

/// <summary>Least error squares over a moving window.</summary>
internal sealed class LeastSquaresForecast(int stepsPerDay, int harmonics, int window) : LoadForecast(stepsPerDay, harmonics)
{
    private readonly Queue<(double[] Terms, double Load)> _history = new();

    protected override void Learn(double[] terms, double load)
    {
        _history.Enqueue((terms, load));
        if (_history.Count > window)
        {
            _history.Dequeue();
        }
    }

    // The terms are close to orthogonal over a day or more, so the normal equations HᵀH·x = Hᵀz are well conditioned.
    protected override double[] Coefficients()
    {
        var size = Terms[0].Length;
        var (gram, moment) = (new double[size * size], new double[size]);
        foreach (var (terms, load) in _history)
        {
            for (var i = 0; i < size; i++)
            {
                moment[i] += terms[i] * load;
                for (var j = 0; j < size; j++)
                {
                    gram[(i * size) + j] += terms[i] * terms[j];
                }
            }
        }

        return [.. Matrix<double>.Build.Dense(size, size, gram).Cholesky().Solve(Vector<double>.Build.Dense(moment))];
    }
}

/// <summary>The coefficients are a random walk. With measurement variance 1, a variance of 1/window² a step forgets over about one window.</summary>
internal sealed class KalmanForecast : LoadForecast
{
    private const double InitialVariance = 1e8;

    private readonly double _drift;
    private readonly double[] _state;
    private readonly double[] _spread;
    private readonly double[][] _covariance;

    public KalmanForecast(int stepsPerDay, int harmonics, int window)
        : base(stepsPerDay, harmonics)
    {
        var size = Terms[0].Length;
        (_drift, _state, _spread) = (1.0 / window / window, new double[size], new double[size]);
        _covariance = [.. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => i == j ? InitialVariance : 0).ToArray())];
    }

    // P ← P + Q;  K = P·h / (hᵀ·P·h + 1);  x ← x + K·(z − hᵀ·x);  P ← P − K·hᵀ·P
    protected override void Learn(double[] terms, double load)
    {
        for (var i = 0; i < _state.Length; i++)
        {
            _covariance[i][i] += _drift;
            _spread[i] = Dot(_covariance[i], terms);
        }

        var (weight, surprise) = (1 / (Dot(terms, _spread) + 1), load - Dot(terms, _state));
        for (var i = 0; i < _state.Length; i++)
        {
            _state[i] += _spread[i] * weight * surprise;
            for (var j = 0; j < _state.Length; j++)
            {
                _covariance[i][j] -= _spread[i] * _spread[j] * weight;
            }
        }
    }

    protected override double[] Coefficients() => [.. _state];
}

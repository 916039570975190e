namespace IesActors.Model.Assets.GasPlants;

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
        _covariance =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => Enumerable.Range(0, size).Select(j => i == j ? InitialVariance : 0).ToArray()),
        ];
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

    protected override double[] Coefficients() => _state;
}

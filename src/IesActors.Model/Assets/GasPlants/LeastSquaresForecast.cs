using MathNet.Numerics.LinearAlgebra;

namespace IesActors.Model.Assets.GasPlants;

/// <summary>Least error squares over a moving window.</summary>
internal sealed class LeastSquaresForecast(int stepsPerDay, int harmonics, int window)
    : LoadForecast(stepsPerDay, harmonics)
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

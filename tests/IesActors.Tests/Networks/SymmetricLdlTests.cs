using IesActors.Networks.Sparse;
using MathNet.Numerics.LinearAlgebra;

namespace IesActors.Tests.Networks;

public class SymmetricLdlTests
{
    // Half of the diagonal is zero, as in the equations of an optimal flow. Dense eigenvalues give the inertia.
    [Fact]
    public void SolvesIndefiniteMatricesAndCountsTheirNegativeEigenvalues()
    {
        var random = new Random(1);
        var regular = 0;
        for (var trial = 0; trial < 300; trial++)
        {
            var size = random.Next(2, 40);
            var dense = Matrix<double>.Build.Dense(size, size);
            var sparse = new Triplets();
            for (var entry = 0; entry < 4 * size; entry++)
            {
                var row = entry % size;
                var column = entry < size ? row : random.Next(size);
                var value = row == column && row % 2 == 0 ? 0 : random.NextDouble() - 0.5;
                sparse.Add(row, column, value);
                dense[row, column] += value;
                dense[column, row] = dense[row, column];
            }

            var eigenvalues = dense.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).ToList();
            if (eigenvalues.Min(Math.Abs) < 1e-5)
            {
                continue;
            }

            regular++;
            var factors = new SymmetricLdl(
                sparse,
                [.. Enumerable.Range(0, size).Select(i => i < size / 2 ? i / 3 : -1)]
            );
            Assert.True(factors.TryFactorise());
            Assert.Equal(eigenvalues.Count(value => value < 0), factors.NegativeEigenvalues);
            var solution = Vector<double>.Build.Dense(size, _ => random.NextDouble());
            var found = (dense * solution).ToArray();
            factors.Solve(found);
            Near.Equal(solution.ToArray(), found, 1e-6);
        }

        Assert.InRange(regular, 200, 300);
    }
}

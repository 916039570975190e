using IesActors.Networks.Sparse;

namespace IesActors.Networks.Nonlinear;

/// <summary>Variables and rows with the same group are eliminated together. One with -1 stands alone.</summary>
internal readonly record struct Variable(double Lower, double Upper, double Start, int Group = -1);

/// <summary>Minimise f(x) where c(x) = 0 and x is within its bounds. An inequality is a row with a bounded slack variable.</summary>
internal abstract class NonlinearProgram
{
    public List<Variable> Variables { get; } = [];

    public List<int> RowGroups { get; } = [];

    /// <summary>Writes c(x), and returns f(x).</summary>
    public abstract double Evaluate(ReadOnlySpan<double> x, Span<double> residuals);

    /// <summary>
    /// Writes ∇f, and adds the Jacobian of c and one triangle of the Hessian of f + dualsᵀ·c. Every call adds the same places in the same order.
    /// </summary>
    public abstract void Differentiate(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> duals,
        Span<double> gradient,
        Triplets jacobian,
        Triplets hessian
    );

    protected int AddVariable(Variable variable)
    {
        Variables.Add(variable);
        return Variables.Count - 1;
    }

    protected int AddRow(int group = -1)
    {
        RowGroups.Add(group);
        return RowGroups.Count - 1;
    }
}

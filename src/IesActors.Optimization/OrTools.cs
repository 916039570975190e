using OrSolver = Google.OrTools.LinearSolver.Solver;

namespace IesActors.Optimization;

/// <summary>OR-Tools' own solvers, GLOP and SCIP: the fallback when HiGHS fails.</summary>
internal static class OrTools
{
    /// <summary>Fills the arrays, and returns the objective, in scaled units.</summary>
    public static (Outcome Outcome, double Objective) Solve(
        LinearProgram program,
        Scaling scaling,
        double[] values,
        double[] reducedCosts,
        double[] duals
    )
    {
        using var solver = Build(program, scaling, out var isInteger);
        var outcome = solver.Solve() switch
        {
            OrSolver.ResultStatus.OPTIMAL => Outcome.Optimal,
            OrSolver.ResultStatus.INFEASIBLE => Outcome.Infeasible,
            OrSolver.ResultStatus.UNBOUNDED => Outcome.Unbounded,
            _ => throw new SolverException(
                "Both HiGHS and OR-Tools failed on this model. Look for values in the case that are absurdly large or small."
            ),
        };
        if (outcome != Outcome.Optimal)
        {
            return (outcome, double.PositiveInfinity);
        }

        foreach (var (i, variable) in solver.variables().Index())
        {
            (values[i], reducedCosts[i]) = (variable.SolutionValue(), isInteger ? 0 : variable.ReducedCost());
        }

        foreach (var (i, constraint) in solver.constraints().Index())
        {
            duals[i] = isInteger ? 0 : constraint.DualValue();
        }

        return (outcome, solver.Objective().Value());
    }

    private static OrSolver Build(LinearProgram program, Scaling scaling, out bool isInteger)
    {
        var (columns, rows) = (program.Columns.ToArray(), program.Rows.ToArray());
        isInteger = columns.Any(column => column.IsInteger);
        var solver = OrSolver.CreateSolver(isInteger ? "SCIP" : "GLOP");
        var variables = columns
            .Select(
                (column, i) =>
                    solver.MakeVar(
                        column.Lower / scaling.Columns[i],
                        column.Upper / scaling.Columns[i],
                        column.IsInteger,
                        ""
                    )
            )
            .ToArray();
        var constraints = rows.Select(
                (row, i) => solver.MakeConstraint(row.Lower / scaling.Rows[i], row.Upper / scaling.Rows[i])
            )
            .ToArray();
        foreach (var entry in program.Entries)
        {
            constraints[entry.Row].SetCoefficient(variables[entry.Column], scaling.Of(entry));
        }

        var objective = solver.Objective();
        for (var i = 0; i < columns.Length; i++)
        {
            objective.SetCoefficient(variables[i], columns[i].Cost * scaling.Columns[i] / scaling.Cost);
        }

        objective.SetMinimization();
        return solver;
    }
}

namespace IesActors.Optimization.Decomposing;

/// <summary>A point with its cost, and what its broken rows are worth at their first prices.</summary>
internal sealed record Trial(double[] Point, double Cost, double Breach)
{
    public double CostAt(double severity) => Cost + (severity * Breach);
}

/// <summary>The end of a descent: the best point, a bound, and the prices that prove it.</summary>
internal sealed record Descent(double[] Point, double Cost, double Bound, double[] Duals);

/// <summary>A cut in the master: the block's cost + Σ terms ≥ least.</summary>
/// <param name="Block">Its number.</param>
/// <param name="Least">The right-hand side.</param>
/// <param name="Slopes">By the block's shared values.</param>
/// <param name="Duals">Of the block's rows.</param>
internal sealed record MasterCut(int Block, double Least, double[] Slopes, float[] Duals)
{
    public int IdleRounds { get; set; }
}

/// <summary>What a master has learnt, with the packed bases from which its two programs go on.</summary>
internal sealed record MasterState(
    double TypicalCost,
    MasterCut[] Cuts,
    double[]? Integers,
    byte[]? BoundingBasis,
    byte[]? NearingBasis
);

/// <summary>All that the next round of <see cref="Benders"/> depends on.</summary>
internal sealed record BendersState
{
    public required BlockStart[] Starts { get; init; }

    public MasterState? Master { get; set; }

    /// <summary>The factor on every penalty.</summary>
    public double Severity { get; set; } = 1;

    public List<Round> Rounds { get; init; } = [];

    /// <summary>What the descent under way tries next, or null between two descents.</summary>
    public double[]? Point { get; set; }

    /// <summary>That descent's best point by the cost with its penalties.</summary>
    public Trial? Centre { get; set; }

    /// <summary>Its best point that breaks no row. Only such a one can be the answer.</summary>
    public Trial? Best { get; set; }

    /// <summary>The first descent, in which whole numbers are relaxed.</summary>
    public Descent? Relaxed { get; set; }

    /// <summary>The best descent with whole numbers fixed.</summary>
    public Descent? Incumbent { get; set; }

    /// <summary>No choice of whole numbers costs less.</summary>
    public double IntegerBound { get; set; } = double.NegativeInfinity;

    /// <summary>The choices of whole numbers so far.</summary>
    public List<double[]> Tried { get; init; } = [];
}

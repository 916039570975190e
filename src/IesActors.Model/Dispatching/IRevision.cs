namespace IesActors.Model.Dispatching;

/// <summary>A solved window that can be changed and solved again.</summary>
internal interface IRevisable
{
    double[] Values { get; }

    double[] ReducedCosts { get; }

    double Upper(int column);

    void SetBounds(int column, double lower, double upper);

    void AddCost(int column, double amount);

    /// <summary>Adds to the left side of a row.</summary>
    void AddConstant(int row, double amount);
}

/// <summary>Physics that no linear row can state. It judges each solution, and changes the program until the solution holds.</summary>
internal interface IRevision
{
    /// <summary>Only the first <paramref name="committed"/> steps must hold. Returns true if it changed anything.</summary>
    bool Revise(IRevisable program, int committed);
}

namespace IesActors.Studies.Dispatching;

/// <summary>
/// Keeps the curved variables near the point of their tangents, by a convex cost on each move: slight within a radius, so that
/// nothing moves for nothing, and steep beyond it. A variable is free until it turns back. Its radius halves each time it does so,
/// so a solution that swings between corners closes in on the optimum between them.
/// </summary>
/// <remarks>
/// The variable's own column takes the move up within the radius. Three twins at the program's end take the move down, and the
/// far moves either way, so the region needs no rows and never makes a program infeasible.
/// </remarks>
internal sealed class TrustRegion
{
    private const int Twins = 3;

    private const double SteepShare = 0.02;

    private readonly LinearProgram _program;
    private readonly Anchor[] _anchors;
    private readonly int[] _anchorOf;
    private readonly List<int> _sources = [];
    private readonly int _firstTwin;
    private readonly int _firstEntry;
    private readonly double _slightShare;
    private readonly double _leastWeight;
    private double _steepShare = SteepShare;

    /// <summary>Adds the twins to the program.</summary>
    /// <param name="program">Its tangents must have been built.</param>
    /// <param name="anchors">One for each curved column. Their bounds and costs are read from the program.</param>
    /// <param name="slightShare">The share of a variable's weight that a near move costs.</param>
    /// <param name="leastWeight">For a typical unit of any variable, so that even one with no value stays where it is.</param>
    public TrustRegion(LinearProgram program, Anchor[] anchors, double slightShare, double leastWeight)
    {
        _program = program;
        _slightShare = Math.Min(slightShare, SteepShare / 4);
        _leastWeight = leastWeight;
        _firstTwin = program.Columns.Length;
        _firstEntry = program.Entries.Length;
        _anchorOf = new int[_firstTwin];
        Array.Fill(_anchorOf, -1);
        _anchors = anchors;
        for (var i = 0; i < anchors.Length; i++)
        {
            ref var anchor = ref anchors[i];
            var column = program.Columns[anchor.Column];
            anchor.Lower = column.Lower;
            anchor.Upper = column.Upper;
            anchor.Cost = column.Cost;
            _anchorOf[anchor.Column] = i;
            for (var twin = 0; twin < Twins; twin++)
            {
                program.AddColumn(0, 0, 0, column.Unit);
            }
        }

        for (var index = 0; index < _firstEntry; index++)
        {
            var entry = program.Entries[index];
            if (_anchorOf[entry.Column] is >= 0 and var i)
            {
                _sources.Add(index);
                for (var twin = 0; twin < Twins; twin++)
                {
                    program.Put(entry.Row, TwinOf(i, twin), Direction(twin) * entry.Value);
                }
            }
        }
    }

    public bool IsEmpty => _anchors.Length == 0;

    public (double Lower, double Upper) OwnBounds(int column) =>
        _anchorOf[column] is >= 0 and var i
            ? (_anchors[i].Lower, _anchors[i].Upper)
            : (_program.Columns[column].Lower, _program.Columns[column].Upper);

    public void SetOwnBounds(Solver solver, int column, double lower, double upper)
    {
        if (_anchorOf[column] is not (>= 0 and var i))
        {
            solver.SetBounds(column, lower, upper);
            return;
        }

        _anchors[i].Lower = lower;
        _anchors[i].Upper = upper;
        Bound(i, solver);
    }

    /// <summary>Writes every anchor's bounds and costs into the program, and its side into the basis. A solver must then load both.</summary>
    public void Write(Basis basis)
    {
        for (var i = 0; i < _anchors.Length; i++)
        {
            ref var anchor = ref _anchors[i];
            Bound(i, solver: null);
            var slight = Slight(anchor);
            var steep = Math.Max(slight, _steepShare * anchor.Weight);
            _program.Columns[anchor.Column].Cost = anchor.Cost + slight;
            _program.Columns[TwinOf(i, 0)].Cost = slight - anchor.Cost;
            _program.Columns[TwinOf(i, 1)].Cost = steep + anchor.Cost;
            _program.Columns[TwinOf(i, 2)].Cost = steep - anchor.Cost;
            if (!anchor.IsFree)
            {
                basis.Columns[anchor.Column] = anchor.Side > 0 ? Highs.Basic : Highs.AtLower;
                basis.Columns[TwinOf(i, 0)] = anchor.Side < 0 ? Highs.Basic : Highs.AtLower;
                basis.Columns[TwinOf(i, 1)] = basis.Columns[TwinOf(i, 2)] = Highs.AtLower;
            }
        }
    }

    /// <summary>Gives the twins the entries that their variables now have, and the same change of cost since <see cref="Write"/>.</summary>
    public void FollowTangents()
    {
        var at = _firstEntry;
        foreach (var source in _sources)
        {
            for (var twin = 0; twin < Twins; twin++)
            {
                _program.SetEntry(at++, Direction(twin) * _program.Entries[source].Value);
            }
        }

        for (var i = 0; i < _anchors.Length; i++)
        {
            var columns = _program.Columns;
            var slight = Slight(_anchors[i]);
            var cost = columns[_anchors[i].Column].Cost - slight;
            var steep = (columns[TwinOf(i, 1)].Cost + columns[TwinOf(i, 2)].Cost) / 2;
            columns[TwinOf(i, 0)].Cost = slight - cost;
            columns[TwinOf(i, 1)].Cost = steep + cost;
            columns[TwinOf(i, 2)].Cost = steep - cost;
        }
    }

    /// <summary>
    /// Turns a solution's parts back into its variables. Returns what the region may be holding back: the cost of the far moves,
    /// and the gain of another radius for the variables that press on theirs.
    /// </summary>
    public double Fold(Solver solver, int countedColumns)
    {
        var heldBack = 0.0;
        var values = solver.Values;
        for (var i = 0; i < _anchors.Length; i++)
        {
            ref var anchor = ref _anchors[i];
            var far = values[TwinOf(i, 1)] - values[TwinOf(i, 2)];
            var value = Math.Clamp(values[anchor.Column] - values[TwinOf(i, 0)] + far, anchor.Lower, anchor.Upper);
            values[anchor.Column] = value;
            solver.ReducedCosts[anchor.Column] -= Slight(anchor);
            var gain = solver.ReducedCosts[anchor.Column];
            var room = gain < 0 ? anchor.Upper - value : value - anchor.Lower;
            if (anchor.Column < countedColumns && !anchor.IsFree)
            {
                heldBack +=
                    Math.Max(0, Math.Abs(gain) - Slight(anchor)) * Math.Min(room, anchor.Radius + Math.Abs(far));
            }
        }

        return heldBack;
    }

    /// <summary>Gives each variable the state in a basis that it and its twins have together.</summary>
    public void Fold(Basis basis, double[] values)
    {
        for (var i = 0; i < _anchors.Length; i++)
        {
            var anchor = _anchors[i];
            var isNearerUpper = anchor.Upper - values[anchor.Column] < values[anchor.Column] - anchor.Lower;
            var atBound = isNearerUpper ? Highs.AtUpper : Highs.AtLower;
            basis.Columns[anchor.Column] = SideIn(basis, i) != 0 ? Highs.Basic : atBound;
        }
    }

    /// <summary>Centres the anchors on a folded solution. From search to search, the radii shrink and far moves get dearer.</summary>
    public void Move(Solver solver, Basis basis, int search)
    {
        var share = search < 4 ? double.PositiveInfinity : Math.Pow(0.8, search);
        _steepShare = search > 8 ? Math.Min(1, 1.3 * _steepShare) : _steepShare;
        for (var i = 0; i < _anchors.Length; i++)
        {
            ref var anchor = ref _anchors[i];
            var move = solver.Values[anchor.Column] - anchor.Centre;
            if (Math.Abs(move) > 1e-7 * anchor.Reach)
            {
                var presses = Math.Abs(move) >= 0.99 * anchor.Radius;
                anchor.Radius =
                    move * anchor.LastMove < 0 ? Math.Min(anchor.Radius, Math.Abs(move)) / 2
                    : presses ? 1.5 * anchor.Radius
                    : anchor.Radius;
                anchor.LastMove = move;
            }

            anchor.Radius = Math.Min(anchor.Radius, share * anchor.Reach);
            anchor.Centre = solver.Values[anchor.Column];
            anchor.Weight = 0;
            anchor.Side = SideIn(basis, i);
        }

        foreach (var source in _sources)
        {
            var entry = _program.Entries[source];
            _anchors[_anchorOf[entry.Column]].Weight += Math.Abs(entry.Value * solver.Duals[entry.Row]);
        }
    }

    /// <summary>Takes the twins out of the program again, and gives the variables their own bounds and costs.</summary>
    public void Remove()
    {
        _program.Truncate(_firstTwin);
        foreach (var anchor in _anchors)
        {
            _program.Columns[anchor.Column] = _program.Columns[anchor.Column] with
            {
                Lower = anchor.Lower,
                Upper = anchor.Upper,
                Cost = anchor.Cost,
            };
        }
    }

    // The twins move down within the radius, up beyond it, and down beyond it.
    private static int Direction(int twin) => twin == 1 ? 1 : -1;

    private int SideIn(Basis basis, int anchor)
    {
        bool IsBasic(int column) => basis.Columns[column] == Highs.Basic;

        if (IsBasic(_anchors[anchor].Column) || IsBasic(TwinOf(anchor, 1)))
        {
            return 1;
        }

        return IsBasic(TwinOf(anchor, 0)) || IsBasic(TwinOf(anchor, 2)) ? -1 : 0;
    }

    private int TwinOf(int anchor, int twin) => _firstTwin + (Twins * anchor) + twin;

    private double Slight(in Anchor anchor) =>
        anchor.IsFree ? 0 : _slightShare * Math.Max(anchor.Weight, _leastWeight / _program.Columns[anchor.Column].Unit);

    private void Bound(int i, Solver? solver)
    {
        void Set(int column, double lower, double upper)
        {
            if (solver is null)
            {
                _program.Columns[column] = _program.Columns[column] with { Lower = lower, Upper = upper };
            }
            else
            {
                solver.SetBounds(column, lower, upper);
            }
        }

        var anchor = _anchors[i];
        if (anchor.IsFree)
        {
            Set(anchor.Column, anchor.Lower, anchor.Upper);
            return;
        }

        var centre = Math.Clamp(anchor.Centre, anchor.Lower, anchor.Upper);
        var up = Math.Min(anchor.Radius, anchor.Upper - centre);
        var down = Math.Min(anchor.Radius, centre - anchor.Lower);
        Set(anchor.Column, centre, centre + up);
        Set(TwinOf(i, 0), 0, down);
        Set(TwinOf(i, 1), 0, anchor.Upper - centre - up);
        Set(TwinOf(i, 2), 0, centre - anchor.Lower - down);
    }
}

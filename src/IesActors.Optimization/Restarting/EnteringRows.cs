namespace IesActors.Optimization.Restarting;

/// <summary>
/// The matrix by rows, with only the variables that may enter the basis: those neither basic nor fixed. The others are half of a
/// pivot row's entries, and of no use there. No sum depends on the order within a row, so it need not be put back between solves.
/// </summary>
internal sealed class EnteringRows
{
    private readonly SparseLines _byColumn;
    private readonly bool[] _mayEnter;
    private readonly int[] _start;
    private readonly int[] _count;
    private readonly Term[] _terms;

    /// <summary>At first, no variable may enter.</summary>
    public EnteringRows(StandardForm form)
    {
        _byColumn = form.ByColumn;
        _mayEnter = new bool[form.Variables];
        _start = new int[form.Rows + 1];
        _count = new int[form.Rows];
        for (var row = 0; row < form.Rows; row++)
        {
            _start[row + 1] = _start[row] + form.ByRow[row].Length;
        }

        _terms = new Term[_start[^1]];
    }

    public ReadOnlySpan<bool> MayEnter => _mayEnter;

    public ReadOnlySpan<Term> this[int row] => new(_terms, _start[row], _count[row]);

    public void Set(int variable, bool mayEnter)
    {
        if (_mayEnter[variable] == mayEnter)
        {
            return;
        }

        _mayEnter[variable] = mayEnter;
        foreach (var (row, value) in _byColumn[variable])
        {
            if (mayEnter)
            {
                _terms[_start[row] + _count[row]] = new(variable, value);
                _count[row]++;
            }
            else
            {
                Remove(row, variable);
            }
        }
    }

    /// <summary>Sets the first variables, as many as are given.</summary>
    public void Set(ReadOnlySpan<bool> mayEnter)
    {
        for (var j = mayEnter.CommonPrefixLength(_mayEnter); j < mayEnter.Length; )
        {
            Set(j, mayEnter[j]);
            j += mayEnter[j..].CommonPrefixLength(_mayEnter.AsSpan(j));
        }
    }

    private void Remove(int row, int variable)
    {
        var place = _start[row];
        while (_terms[place].Column != variable)
        {
            place++;
        }

        _count[row]--;
        _terms[place] = _terms[_start[row] + _count[row]];
    }
}

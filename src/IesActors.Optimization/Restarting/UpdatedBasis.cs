using System.Runtime.InteropServices;

namespace IesActors.Optimization.Restarting;

/// <summary>A basis some pivots away from one that is factorised, in product form: B = B₀·E₁·E₂ ⋯, where each E is the identity with one column replaced.</summary>
internal sealed class UpdatedBasis(BasisFactors start, int rows)
{
    private readonly List<(int Place, double Pivot, int From, int Count)> _pivots = [];
    private readonly List<Term> _terms = [];
    private readonly List<Link> _links = [];
    private readonly int[] _newest = new int[rows];
    private readonly List<double> _products = [];

    /// <summary>The entries of all updates, which every solve goes through.</summary>
    public int Size => _terms.Count;

    public void Reset()
    {
        _pivots.Clear();
        _terms.Clear();
        _links.Clear();
        _products.Clear();
        Array.Clear(_newest);
    }

    /// <summary>The entering column comes solved with the basis so far, and the pivot is its entry at the place.</summary>
    public void Replace(int place, double pivot, ReadOnlySpan<Term> column)
    {
        var from = _terms.Count;
        foreach (var (index, value) in column)
        {
            if (index != place && Math.Abs(value) > SparseVector.Tiny)
            {
                _terms.Add(new(index, value));
                _links.Add(new(_pivots.Count, _newest[index], value));
                _newest[index] = _links.Count;
            }
        }

        _pivots.Add((place, pivot, from, _terms.Count - from));
        _products.Add(0);
    }

    public void Solve(SparseVector vector)
    {
        start.Solve(vector);
        var terms = CollectionsMarshal.AsSpan(_terms);
        foreach (var (place, pivot, from, count) in CollectionsMarshal.AsSpan(_pivots))
        {
            if (Math.Abs(vector.Values[place]) > SparseVector.Tiny)
            {
                vector.Add(terms.Slice(from, count), -(vector.Values[place] /= pivot));
            }
        }
    }

    // Each update needs the product of its column with the vector. The vector has few entries, so these add themselves to the products.
    public void SolveTransposed(SparseVector vector)
    {
        var products = CollectionsMarshal.AsSpan(_products);
        products.Clear();
        foreach (var place in vector)
        {
            AddToProducts(products, place, vector.Values[place]);
        }

        for (var k = _pivots.Count - 1; k >= 0; k--)
        {
            var (place, pivot, _, _) = _pivots[k];
            var before = vector.Values[place];
            if (before != 0 || products[k] != 0)
            {
                var after = (before - products[k]) / pivot;
                after = Math.Abs(after) > SparseVector.Tiny ? after : 0;
                vector.Values[place] = 0;
                vector.Add(place, after);
                AddToProducts(products, place, after - before);
            }
        }

        start.SolveTransposed(vector);
    }

    private void AddToProducts(Span<double> products, int place, double change)
    {
        var links = CollectionsMarshal.AsSpan(_links);
        for (var next = _newest[place]; next > 0; next = links[next - 1].Earlier)
        {
            products[links[next - 1].Update] += change * links[next - 1].Value;
        }
    }

    /// <summary>An entry of an update, chained to the one before it at the same place. Links count from 1, so that 0 is none.</summary>
    private readonly record struct Link(int Update, int Earlier, double Value);
}

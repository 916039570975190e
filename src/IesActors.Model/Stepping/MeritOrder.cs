using System.Runtime.InteropServices;

namespace IesActors.Model.Stepping;

/// <summary>Size is what remains to be taken. Among equal prices the lower Rank goes first. Tier is the owner's own label.</summary>
internal record struct Bid(Controller Owner, double Size, double Price, int Tier = 0, int Rank = 0)
{
    /// <summary>The owner may give more than Size once others have been taken, as a plant below another's turbines can.</summary>
    public bool Grows { get; init; }

    /// <summary>Decides among equal prices and ranks.</summary>
    public int Arrival { get; init; }
}

/// <summary>Bids to supply (direction 1), cheapest first, or to absorb (direction -1), dearest first.</summary>
internal sealed class MeritOrder(int direction)
{
    // A short list is kept in order as it grows, and a longer one is sorted when it is read.
    private const int MostKeptInOrder = 64;

    private readonly List<Bid> _bids = [];
    private readonly Comparison<Bid> _order = (a, b) => a.Price != b.Price ? direction * a.Price.CompareTo(b.Price) : a.Rank != b.Rank ? a.Rank - b.Rank : a.Arrival - b.Arrival;
    private readonly int _direction = direction;
    private bool _anyGrows;
    private bool _needsSorting;

    public Span<Bid> Bids
    {
        get
        {
            if (_needsSorting)
            {
                _bids.Sort(_order);
                _needsSorting = false;
            }

            return CollectionsMarshal.AsSpan(_bids);
        }
    }

    public double Total { get; private set; }

    public void Clear()
    {
        _bids.Clear();
        (Total, _anyGrows) = (0, false);
    }

    public void Add(in Bid bid)
    {
        var arrived = bid with { Arrival = _bids.Count };
        _bids.Add(arrived);
        _needsSorting = _bids.Count > MostKeptInOrder;
        var bids = CollectionsMarshal.AsSpan(_bids);
        var at = bids.Length - 1;
        for (; !_needsSorting && at > 0 && (bids[at - 1].Price == bid.Price ? bids[at - 1].Rank > bid.Rank : _direction * bids[at - 1].Price > _direction * bid.Price); at--)
        {
            bids[at] = bids[at - 1];
        }

        bids[at] = arrived;
        Total += bid.Size;
        _anyGrows |= bid.Grows;
    }

    /// <summary>Takes up to the amount wanted, from bids priced under the ceiling if one is given. Returns what is still wanted.</summary>
    public double Take(double wanted, double? ceiling = null)
    {
        var bids = Bids;
        for (var i = 0; i < bids.Length && wanted > 0 && !(bids[i].Price >= ceiling); i++)
        {
            wanted -= Take(ref bids[i], wanted);
            for (var earlier = 0; _anyGrows && bids[i].Grows && earlier < i && wanted > 0; earlier++)
            {
                wanted -= bids[earlier].Grows ? Take(ref bids[earlier], wanted) : 0;
            }
        }

        return wanted;
    }

    public double Take(ref Bid bid, double wanted)
    {
        var given = _direction * bid.Owner.Deliver(bid, _direction * (bid.Grows ? wanted : Math.Min(wanted, bid.Size)));
        bid.Size = Math.Max(0, bid.Size - given);
        return given;
    }

    /// <summary>The price of the bid that would meet a demand, or of the last bid. Zero if there is none.</summary>
    public double MarginalPrice(double demand)
    {
        var price = 0.0;
        foreach (ref var bid in Bids)
        {
            price = double.IsFinite(bid.Price) ? bid.Price : price;
            if ((demand -= bid.Size) < 0)
            {
                break;
            }
        }

        return price;
    }
}

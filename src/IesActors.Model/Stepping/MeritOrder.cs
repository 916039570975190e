using System.Runtime.InteropServices;

namespace IesActors.Model.Stepping;

/// <summary>Size is what remains to be taken. Among equal prices the lower Rank goes first. Tier is the owner's own label.</summary>
internal record struct Bid(Controller Owner, double Size, double Price, int Tier = 0, int Rank = 0)
{
    /// <summary>The owner may give more than Size once others have been taken, as a plant below another's turbines can.</summary>
    public bool Grows { get; init; }
}

/// <summary>Bids to supply (direction 1), cheapest first, or to absorb (direction -1), dearest first.</summary>
internal sealed class MeritOrder(int direction)
{
    private readonly List<Bid> _bids = [];
    private bool _anyGrows;

    public Span<Bid> Bids => CollectionsMarshal.AsSpan(_bids);

    public double Total { get; private set; }

    public void Clear()
    {
        _bids.Clear();
        (Total, _anyGrows) = (0, false);
    }

    public void Add(in Bid bid)
    {
        var at = _bids.Count;
        while (at > 0 && (_bids[at - 1].Price == bid.Price ? _bids[at - 1].Rank > bid.Rank : direction * _bids[at - 1].Price > direction * bid.Price))
        {
            at--;
        }

        _bids.Insert(at, bid);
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
        var given = direction * bid.Owner.Deliver(bid, direction * (bid.Grows ? wanted : Math.Min(wanted, bid.Size)));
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

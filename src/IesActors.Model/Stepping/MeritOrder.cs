namespace IesActors.Model.Stepping;

/// <summary>Size is what remains to be taken. Among equal prices the lower Rank goes first. Tier is the owner's own label.</summary>
internal record struct Bid(Controller Owner, double Size, double Price, int Tier = 0, int Rank = 0)
{
    /// <summary>The owner may give more than Size once others have been taken, as a plant below another's turbines can.</summary>
    public bool Grows { get; init; }

    public double Taken { get; set; }

    /// <summary>What more the owner would offer if its network had room.</summary>
    public double Withheld { get; init; }
}

/// <summary>Bids to supply (direction 1), cheapest first, or to absorb (direction -1), dearest first. Ties go by rank, and then by arrival.</summary>
internal sealed class MeritOrder(int direction) : IComparer<int>
{
    private Bid[] _bids = new Bid[8];
    private int[] _order = new int[8];
    private int _ordered;
    private bool _isSorted;
    private bool _anyGrows;

    public int Count { get; private set; }

    public double Total { get; private set; }

    /// <summary>The bid at a place in the order.</summary>
    public ref Bid this[int place] => ref _bids[Order()[place]];

    public void Clear() => (Count, Total, _anyGrows) = (0, 0, false);

    public void Add(in Bid bid)
    {
        if (Count == _bids.Length)
        {
            Array.Resize(ref _bids, 2 * Count);
            Array.Resize(ref _order, 2 * Count);
        }

        _bids[Count++] = bid;
        (Total, _anyGrows, _isSorted) = (Total + bid.Size, _anyGrows | bid.Grows, false);
    }

    /// <summary>Takes up to the amount wanted, from bids priced under the ceiling if one is given. Returns what is still wanted.</summary>
    public double Take(double wanted, double? ceiling = null)
    {
        for (var i = 0; i < Count && wanted > 0 && !(this[i].Price >= ceiling); i++)
        {
            wanted -= Take(ref this[i], wanted);
            for (var earlier = 0; _anyGrows && this[i].Grows && earlier < i && wanted > 0; earlier++)
            {
                wanted -= this[earlier].Grows ? Take(ref this[earlier], wanted) : 0;
            }
        }

        return wanted;
    }

    public double Take(ref Bid bid, double wanted)
    {
        var given = direction * bid.Owner.Deliver(bid, direction * (bid.Grows ? wanted : Math.Min(wanted, bid.Size)));
        bid.Size = Math.Max(0, bid.Size - given);
        bid.Taken += given;
        return given;
    }

    /// <summary>The price of the bid that would meet a demand, or of the last bid. Zero if there is none.</summary>
    public double MarginalPrice(double demand)
    {
        var price = 0.0;
        for (var i = 0; i < Count; i++)
        {
            price = double.IsFinite(this[i].Price) ? this[i].Price : price;
            if ((demand -= this[i].Size) < 0)
            {
                break;
            }
        }

        return price;
    }

    /// <summary>The money in the next bids that are not stores', up to an amount. The amount falls by what they cover.</summary>
    public double MoneyInNext(ref double amount)
    {
        var money = 0.0;
        for (var i = 0; i < Count && amount > 0; i++)
        {
            money += MoneyIn(this[i], this[i].Size + this[i].Withheld, ref amount);
        }

        return money;
    }

    /// <summary>The same for the bids that were taken last.</summary>
    public double MoneyInLast(ref double amount)
    {
        var money = 0.0;
        for (var i = Count - 1; i >= 0 && amount > 0; i--)
        {
            money += MoneyIn(this[i], this[i].Taken, ref amount);
        }

        return money;
    }

    public int Compare(int x, int y) =>
        _bids[x].Price != _bids[y].Price ? direction * _bids[x].Price.CompareTo(_bids[y].Price)
        : _bids[x].Rank != _bids[y].Rank ? _bids[x].Rank - _bids[y].Rank
        : x - y;

    private static double MoneyIn(in Bid bid, double size, ref double amount)
    {
        if (bid.Owner.DrawsOnStore)
        {
            return 0;
        }

        var part = Math.Min(size, amount);
        amount -= part;
        return part * bid.Owner.CostOf(bid);
    }

    private int[] Order() => _isSorted ? _order : Sorted();

    // The last step's order is nearly right, so insertion is quickest. If it is far off, a full sort takes over.
    private int[] Sorted()
    {
        for (var i = 0; _ordered != Count && i < Count; i++)
        {
            _order[i] = i;
        }

        var moves = 0;
        for (var i = 1; i < Count && moves <= 32 * Count; i++)
        {
            for (var at = i; at > 0 && Compare(_order[at - 1], _order[at]) > 0; at--, moves++)
            {
                (_order[at - 1], _order[at]) = (_order[at], _order[at - 1]);
            }
        }

        if (moves > 32 * Count)
        {
            Array.Sort(_order, 0, Count, this);
        }

        (_ordered, _isSorted) = (Count, true);
        return _order;
    }
}

namespace IesActors.Networks.Gas;

/// <summary>
/// Decides which of the changes that a solution calls for are made. At first all are, which is quick but can go round in
/// a circle. Later each has an even chance, from a sequence that is the same in every solve.
/// </summary>
internal sealed class SearchPace
{
    private const int EagerRounds = 16;

    private ulong _state;
    private int _round;

    public bool IsEager => _round <= EagerRounds;

    /// <summary>Whether a change was called for in this round.</summary>
    public bool IsUnsettled { get; private set; }

    public void StartRound(int round)
    {
        _round = round;
        _state = round == 0 ? 1 : _state;
        IsUnsettled = false;
    }

    public bool AllowsChange()
    {
        IsUnsettled = true;

        // Knuth's linear congruential generator, whose top bit is its best.
        _state = unchecked((_state * 6364136223846793005) + 1442695040888963407);
        return IsEager || _state >> 63 == 0;
    }
}

using IesActors.Model.Saving;

namespace IesActors.Studies.Simulating;

/// <summary>Keeps one of something for each way in which a network is switched, since an outage or a shut valve can split it.</summary>
/// <param name="switches">Each is zero while its line, pipe or valve is out.</param>
/// <param name="create">Makes one for the network as it is at a step.</param>
internal sealed class BySwitches<T>(Series[] switches, Func<int, T> create) : IMakesParts
    where T : class
{
    private const int MostKept = 64;

    private readonly char[] _state = new char[switches.Length];
    private readonly Dictionary<string, T> _kept = [];
    private readonly List<int> _madeAt = [];
    private T? _only;

    public IReadOnlyList<int> MadeAt => _madeAt;

    public T At(int step)
    {
        if (_only is not null)
        {
            return _only;
        }

        for (var i = 0; i < switches.Length; i++)
        {
            _state[i] = switches[i][step] == 0 ? '0' : '1';
        }

        if (_kept.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(_state, out var known))
        {
            return known;
        }

        if (_kept.Count == MostKept)
        {
            _kept.Clear();
            _madeAt.Clear();
        }

        var made = create(step);
        _kept[new string(_state)] = made;
        _madeAt.Add(step);
        _only = switches.Length == 0 ? made : null;
        return made;
    }

    public void MakeAt(int step) => At(step);
}

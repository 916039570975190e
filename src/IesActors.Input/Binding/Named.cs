namespace IesActors.Input.Binding;

/// <summary>
/// Settings under names of the user's choice. They are sorted by name, numbers by value, so that the order
/// of declaration changes no result.
/// </summary>
internal sealed class Named<T>(IEnumerable<Settings> items) : IReadOnlyList<T>
    where T : Settings
{
    private readonly T[] _items = [.. items.Cast<T>().OrderBy(item => item.Name, NameOrder.Instance)];

    public static Named<T> Empty { get; } = new([]);

    public int Count => _items.Length;

    public T this[int index] => _items[index];

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>Orders B2 before B10, the same on every machine.</summary>
internal sealed class NameOrder : IComparer<string>
{
    public static NameOrder Instance { get; } = new();

    public int Compare(string? x, string? y)
    {
        var (stemX, stemY) = (StemLength(x), StemLength(y));
        var order = x.AsSpan(0, stemX).SequenceCompareTo(y.AsSpan(0, stemY));
        order = order != 0 ? order : x.AsSpan().Length - y.AsSpan().Length;
        return order != 0 ? order : string.CompareOrdinal(x, y);
    }

    private static int StemLength(ReadOnlySpan<char> name) => name.LastIndexOfAnyExceptInRange('0', '9') + 1;
}

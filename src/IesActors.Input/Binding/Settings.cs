using IesActors.Input.Documents;

namespace IesActors.Input.Binding;

/// <summary>A set of keys read from a case. Subclasses declare them with <see cref="KeyAttribute"/>.</summary>
internal abstract class Settings
{
    private static readonly MapNode Nothing = new(new Location("case"), []);

    /// <summary>The key under which these settings stand.</summary>
    public string Name { get; set; } = "";

    /// <summary>The dotted path from the top of the case.</summary>
    public string Path { get; set; } = "";

    public MapNode Source { get; set; } = Nothing;

    /// <summary>Keys that it does not declare are left to its <see cref="Check"/>.</summary>
    public virtual bool ReadsOtherKeys => false;

    public bool Has(string key) => Source[key] is not null;

    /// <summary>How a key is read, where its measure depends on the others. <see cref="Source"/> is set by then.</summary>
    public virtual KeyAttribute Declaration(KeyInfo key, Binder binder) => key.Declaration;

    /// <summary>Checks the keys against each other. It runs only if each was read without fault.</summary>
    public virtual void Check(Binder binder) { }

    public Location Where(string? key = null) => (key is null ? null : Source[key]?.Where) ?? Source.Where;

    public void Reject(Problems problems, string? key, string message) =>
        problems.Add(Where(key), $"{(key is null || !Has(key) ? Path : Binder.Join(Path, key))}: {message}");

    /// <summary>Rejects each of the keys that is missing.</summary>
    protected void Require(Problems problems, string because, params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (!Has(key))
            {
                Reject(problems, null, $"'{key}' is missing; {because} needs it.");
            }
        }
    }

    /// <summary>Rejects each of the keys that is present.</summary>
    protected void Forbid(Problems problems, string when, params ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (Has(key))
            {
                Reject(problems, key, $"This has no effect {when}. Remove it.");
            }
        }
    }
}

namespace IesActors.Input.Binding;

/// <summary>Whether this process may run the programs and native code that a case names. Nothing in a case can give it.</summary>
/// <param name="advice">How to give it, or null if it is given.</param>
internal sealed class CodePermit(string? advice)
{
    public static CodePermit Given { get; } = new(null);

    public static CodePermit NotGiven { get; } = new("Add --allow-code if you trust it.");

    public static CodePermit NotGivenToSilo { get; } =
        new("A silo does that only if it was started with --allow-code, and one of this cluster's was not.");

    public static CodePermit NotGivenToLibrary { get; } =
        new("Load the case with EnergyCase.LoadWithCode if you trust it.");

    /// <exception cref="CodeRefusedException">It is not given.</exception>
    public void Require(Settings asset)
    {
        if (advice is not null)
        {
            throw new CodeRefusedException(
                $"{asset.Where("type")}: {asset.Path}: This asset runs code that comes with the case. {advice}"
            );
        }
    }
}

/// <summary>It ends a whole run, where bad input might only fail one of its scenarios.</summary>
internal sealed class CodeRefusedException(string message) : Exception(message);

namespace IesActors.Client.Commands;

internal static class CommandText
{
    /// <summary>The command as typed, less the options that say where it ran or wrote, which may hold a password.</summary>
    public static string Of(ParseResult arguments)
    {
        string[] leftOut =
        [
            "--cluster",
            "--certificate",
            "--authority",
            "--out",
            "--workers",
            "--hosting",
            "--watch-at",
        ];
        var words = arguments.Tokens.Select(token => token.Value).ToList();
        return "ies "
            + string.Join(
                ' ',
                words
                    .Where(
                        (word, i) =>
                            word is not ("--overwrite" or "--detach" or "--watch")
                            && !leftOut.Contains(word)
                            && (i == 0 || !leftOut.Contains(words[i - 1]))
                    )
                    .Select(word => word.Contains(' ') ? $"\"{word}\"" : word)
            );
    }
}

using System.Text;
using System.Text.RegularExpressions;
using IesActors.Input.Files;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing;

/// <summary>Tells the network files that are not read, and says how to convert them.</summary>
internal static partial class UnreadFormats
{
    private const string FromRaw = "Convert it in MATPOWER with psse2mpc('NAME.raw', 'NAME.m'), and name the .m file.";

    /// <exception cref="InputException">The file has such a format.</exception>
    public static void Refuse(CaseFile file)
    {
        if (AdviceFor(file) is { } advice)
        {
            throw new InputException(new Location(file.Name), advice);
        }
    }

    private static string? AdviceFor(CaseFile file)
    {
        var start = Encoding.Latin1.GetString(file.Bytes, 0, Math.Min(file.Bytes.Length, 1024));
        var extension = Path.GetExtension(file.Name).ToLowerInvariant();
        if (extension == ".mat" || MatlabHeader().IsMatch(start))
        {
            return "This is a MATLAB data file, which is not read. "
                + "If it holds a MATPOWER case, run savecase('NAME.m', loadcase('NAME.mat')) in MATPOWER, and name the .m file.";
        }

        if (extension == ".raw" || RawHeader().IsMatch(start))
        {
            return $"This is a PSS/E RAW file, which is not read. {FromRaw}";
        }

        if (extension is ".rawx" or ".sav")
        {
            return $"PSS/E's {extension} files are not read. Save the case from PSS/E as a RAW file of version 33. {FromRaw}";
        }

        // Loading a pickle runs code, so none is ever opened.
        return start is ['\u0080', >= '\u0002' and <= '\u0005', ..]
            ? "This is a Python pickle, which is not read. If it holds a pandapower or pandapipes network, save that with to_json."
            : null;
    }

    /// <summary>The same for a text file that is named where a network of one kind belongs.</summary>
    public static void RefuseOtherThan(PandaKind wanted, CaseFile file)
    {
        var advice = PandaFile.KindOf(file) switch
        {
            PandaKind.Multinet =>
                "This is a pandapipes multinet. Save each of its networks with to_json, and name them in a case as 'power.file' and 'gas.file'.",
            var kind when kind == wanted || wanted == PandaKind.None => null,
            PandaKind.Pandapower => "This is a pandapower network. Name it as 'power.file'.",
            PandaKind.Pandapipes => "This is a pandapipes network. Name it as 'gas.file'.",
            _ => null,
        };
        if (advice is not null)
        {
            throw new InputException(new Location(file.Name), advice);
        }
    }

    [GeneratedRegex(@"\A(MATLAB \d\.\d MAT-file|Octave-1-[LB])")]
    private static partial Regex MatlabHeader();

    // The first record: a change code of 0 or 1, the base in MVA, and the version, or in early versions a comment.
    [GeneratedRegex(
        @"\A(ï»¿)?(@![^\n]*\n)*[ \t]*[01][ \t,]+\d+(\.\d*)?[ \t,]+([23]\d[ \t,]+-?\d+[ \t,]+-?\d+[ \t,]+[56]0|[^\n]*PSS(\(R\)|\(tm\)|/)E)"
    )]
    private static partial Regex RawHeader();
}

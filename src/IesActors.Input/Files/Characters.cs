using System.Text;

namespace IesActors.Input.Files;

/// <summary>Gives one spelling to text that looks the same but is stored in several ways.</summary>
internal static class Characters
{
    // Unicode's canonical compositions for European, Vietnamese and Japanese letters, by their combining mark.
    // string.Normalize does nothing in a program that runs without ICU, as this one does.
    private static readonly Dictionary<char, (string Letters, string Composed)> Compositions = new()
    {
        ['\u0300'] = ("AEIOUaeiouЕИеиÂâĂăÊêÔôƠơƯưYy", "ÀÈÌÒÙàèìòùЀЍѐѝẦầẰằỀềỒồỜờỪừỲỳ"),
        ['\u0301'] = (
            "AEIOUYaeiouyCcLlNnRrSsZzΑΕΗΙΟΥΩϊαεηιϋουωГКгкÂâĂăÊêÔôƠơƯư",
            "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќẤấẮắẾếỐốỚớỨứ"
        ),
        ['\u0302'] = ("AEIOUaeiouCcGgHhJjSsWwYyẠạẸẹỌọ", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷẬậỆệỘộ"),
        ['\u0303'] = ("ANOanoIiUuÂâĂăEeÊêÔôƠơƯưYy", "ÃÑÕãñõĨĩŨũẪẫẴẵẼẽỄễỖỗỠỡỮữỸỹ"),
        ['\u0304'] = ("AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        ['\u0306'] = ("AaEeGgIiOoUuУИиуẠạ", "ĂăĔĕĞğĬĭŎŏŬŭЎЙйўẶặ"),
        ['\u0307'] = ("CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ['\u0308'] = ("AEIOUaeiouyYΙΥιυЕІеі", "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёї"),
        ['\u0309'] = ("AaÂâĂăEeÊêIiOoÔôƠơUuƯưYy", "ẢảẨẩẲẳẺẻỂểỈỉỎỏỔổỞởỦủỬửỶỷ"),
        ['\u030A'] = ("AaUu", "ÅåŮů"),
        ['\u030B'] = ("OoUu", "ŐőŰű"),
        ['\u030C'] = ("CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        ['\u031B'] = ("OoUu", "ƠơƯư"),
        ['\u0323'] = ("AaEeIiOoƠơUuƯưYy", "ẠạẸẹỊịỌọỢợỤụỰựỴỵ"),
        ['\u0326'] = ("SsTt", "ȘșȚț"),
        ['\u0327'] = ("CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ['\u0328'] = ("AaEeIiUu", "ĄąĘęĮįŲų"),
        ['\u3099'] = (
            "かきくけこさしすせそたちつてとはひふへほうゝカキクケコサシスセソタチツテトハヒフヘホウ",
            "がぎぐげござじずぜぞだぢづでどばびぶべぼゔゞガギグゲゴザジズゼゾダヂヅデドバビブベボヴ"
        ),
        ['\u309A'] = ("はひふへほハヒフヘホ", "ぱぴぷぺぽパピプペポ"),
    };

    /// <summary>Joins each accent to its letter, which macOS stores apart, and makes no-break spaces plain ones.</summary>
    public static string Composed(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var composed = new StringBuilder(text.Length);
        foreach (var next in text)
        {
            if (next >= '\u0300' && composed.Length > 0 && Join(composed[^1], next) is { } joined)
            {
                composed[^1] = joined;
            }
            else
            {
                composed.Append(next is '\u00A0' or '\u202F' ? ' ' : next);
            }
        }

        return composed.ToString();
    }

    /// <summary>Turns the full-width letters, digits and signs of East Asian keyboards into ASCII.</summary>
    public static string Narrow(string text) =>
        text.AsSpan().ContainsAnyInRange('！', '～')
            ? string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c))
            : text;

    /// <summary>A word from a fixed list as the list spells it, whatever its case and width, and without a full stop.</summary>
    public static string Keyword(string text) => Narrow(text).TrimEnd('.').ToLowerInvariant();

    private static char? Join(char letter, char mark)
    {
        if (Compositions.TryGetValue(mark, out var pairs))
        {
            var at = pairs.Letters.IndexOf(letter);
            return at < 0 ? null : pairs.Composed[at];
        }

        // Hangul syllables are numbered by their leading consonant, one of 21 vowels, and one of 28 endings.
        if (letter is >= '\u1100' and <= '\u1112' && mark is >= '\u1161' and <= '\u1175')
        {
            return (char)('\uAC00' + (28 * ((21 * (letter - '\u1100')) + (mark - '\u1161'))));
        }

        var isOpenSyllable = letter is >= '\uAC00' and <= '\uD7A3' && (letter - '\uAC00') % 28 == 0;
        return isOpenSyllable && mark is >= '\u11A8' and <= '\u11C2' ? (char)(letter + (mark - '\u11A7')) : null;
    }
}

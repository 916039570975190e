using System.Collections.Concurrent;

namespace IesActors.Input.Units;

/// <summary>Reads units such as <c>dam3/d/bar</c>, <c>MW/(m3/s)</c>, <c>Pa*s</c> and <c>W/m²</c>.</summary>
internal sealed class UnitParser
{
    private const int LongestUnit = 64;
    private static readonly ConcurrentDictionary<string, Unit> Known = new();

    private readonly string _text;
    private int _at;

    private UnitParser(string text) => _text = text;

    private char Next => _at < _text.Length ? _text[_at] : '\0';

    /// <exception cref="FormatException">The text is no unit; the message says why.</exception>
    public static Unit Parse(string text) => Known.GetOrAdd(text, static text =>
        {
            if (text.Length > LongestUnit)
            {
                throw Unreadable(text);
            }

            var parser = new UnitParser(
                text.Replace('²', '2').Replace('³', '3').Replace('·', '*').Replace('º', '°').Trim()
            );
            var unit = text.Length == 0 ? Unit.One : parser.Product();
            return parser._at == parser._text.Length && double.IsNormal(unit.Factor) ? unit : throw Unreadable(text);
        });

    private static FormatException Unreadable(string text) => new($"{Spelling.Quote(text)} is not a unit.");

    private Unit Product()
    {
        var unit = Next == '/' ? Unit.One : Power();
        for (SkipSpaces(); Next is not ('\0' or ')'); SkipSpaces())
        {
            var power = Next == '/' ? -1 : 1;
            _at += Next is '/' or '*' ? 1 : 0;
            unit = unit.Times(Power(), power);
        }

        return unit;
    }

    private Unit Power()
    {
        SkipSpaces();
        var unit = Next == '(' ? Group() : Symbol();
        _at += Next == '^' ? 1 : 0;
        var sign = Next == '-' ? -1 : 1;
        _at += Next == '-' ? 1 : 0;
        if (char.IsAsciiDigit(Next))
        {
            unit = Unit.One.Times(unit, sign * (_text[_at++] - '0'));
        }

        return _text[_at - 1] is '^' or '-' || char.IsAsciiDigit(Next) ? throw Unreadable(_text) : unit;
    }

    private Unit Group()
    {
        _at++;
        var unit = Product();
        _at += Next == ')' ? 1 : throw Unreadable(_text);
        return unit;
    }

    private Unit Symbol()
    {
        var start = _at;
        while (char.IsLetter(Next) || Next is '%' or '$' or '€' or '£' or '°' or '.')
        {
            _at++;
        }

        // The digit belongs to these two symbols, and is no exponent.
        _at += (_at == start && Next == '1') || (_text[start.._at] == "Nm" && Next == '3') ? 1 : 0;
        var symbol = _text[start.._at];
        if (symbol == "Mm" && Next == '3')
        {
            throw new FormatException(
                "'Mm3' means a thousand m3 to some and a million to others. Write dam3 (a thousand) or hm3 (a million)."
            );
        }

        if (UnitSymbols.All.TryGetValue(symbol, out var unit))
        {
            return unit;
        }

        throw symbol.Length == 0
            ? Unreadable(_text)
            : new FormatException(
                $"Unknown unit {Spelling.Quote(symbol)}. {Spelling.Suggest(symbol, UnitSymbols.All.Keys)}"
            );
    }

    private void SkipSpaces()
    {
        while (char.IsWhiteSpace(Next))
        {
            _at++;
        }
    }
}

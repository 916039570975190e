using System.Globalization;

namespace IesActors.Input.Matpower;

internal enum TokenKind
{
    Number,
    Name,
    Text,
    Symbol,
    LineEnd,
    End,
}

/// <summary>Spaced is set if white space comes before the token, which separates the cells of a matrix.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, double Number, int Line, bool Spaced)
{
    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;
}

/// <summary>Splits the subset of MATLAB that case files use into tokens, with one token of look-ahead.</summary>
internal sealed class Tokens
{
    private readonly string _text;
    private readonly string _file;
    private readonly string _remedy;
    private int _at;
    private int _line = 1;

    public Tokens(string text, string file, string remedy)
    {
        (_text, _file, _remedy) = (text, file, remedy);
        Current = Scan();
        Following = Scan();
    }

    public Token Current { get; private set; }

    public Token Following { get; private set; }

    public Token Take()
    {
        var taken = Current;
        (Current, Following) = (Following, Scan());
        return taken;
    }

    public bool Take(string symbol) => Current.Is(symbol) && Take().Is(symbol);

    public void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw Refuse($"expected '{symbol}'");
        }
    }

    public InputException Refuse(string reason, int? line = null)
    {
        line ??= Current.Line;
        var statement = _text.Split('\n').ElementAtOrDefault(line.Value - 1)?.Trim() ?? "";
        return new InputException(
            new Location(_file, line.Value),
            $"Cannot read {Spelling.Quote(statement)}: {reason}. The file is read as data and never run; {_remedy}."
        );
    }

    private char At(int offset) => _at + offset < _text.Length ? _text[_at + offset] : '\0';

    private Token Scan()
    {
        var spaced = SkipSpace();
        var start = _at;
        Token Made(TokenKind kind, string text, double number = 0) => new(kind, text, number, _line, spaced);
        if (_at == _text.Length)
        {
            return Made(TokenKind.End, "");
        }

        if (char.IsAsciiDigit(At(0)) || (At(0) == '.' && char.IsAsciiDigit(At(1))))
        {
            while (
                char.IsAsciiDigit(At(0))
                || (At(0) == '.' && At(1) is not ('*' or '/' or '^'))
                || At(0) is 'e' or 'E'
                || (At(0) is '+' or '-' && At(-1) is 'e' or 'E')
            )
            {
                _at++;
            }

            return double.TryParse(
                _text.AsSpan(start, _at - start),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var number
            )
                ? Made(TokenKind.Number, "", number)
                : throw Refuse("a number is malformed", _line);
        }

        if (char.IsAsciiLetter(At(0)))
        {
            while (char.IsAsciiLetterOrDigit(At(0)) || At(0) == '_' || (At(0) == '.' && char.IsAsciiLetter(At(1))))
            {
                _at++;
            }

            return Made(TokenKind.Name, _text[start.._at]);
        }

        if (
            At(0) is '\'' or '"'
            && (spaced || start == 0 || !(char.IsAsciiLetterOrDigit(At(-1)) || At(-1) is ')' or ']' or '}' or '.'))
        )
        {
            return Made(TokenKind.Text, Quoted());
        }

        var isPair =
            (At(0), At(1))
            is
                ('.', '*' or '/' or '^')
                or
                ('=' or '~' or '!' or '<' or '>', '=')
                or
                ('&', '&')
                or
                ('|', '|');
        _at += isPair ? 2 : 1;
        var token = Made(_text[start] == '\n' ? TokenKind.LineEnd : TokenKind.Symbol, _text[start.._at]);
        _line += token.Kind == TokenKind.LineEnd ? 1 : 0;
        return token;
    }

    private string Quoted()
    {
        var (quote, start) = (At(0), ++_at);
        while (At(0) != quote || At(1) == quote)
        {
            _at +=
                At(0) is '\n' or '\0' ? throw Refuse("a quotation is not closed", _line)
                : At(0) == quote ? 2
                : 1;
        }

        return _text[start.._at++];
    }

    private ReadOnlySpan<char> CurrentLine()
    {
        var start = _text.AsSpan(0, _at).LastIndexOf('\n') + 1;
        return _text.AsSpan(start, EndOfLine() - start).Trim();
    }

    private int EndOfLine() => _text.IndexOf('\n', _at) is >= 0 and var end ? end : _text.Length;

    // Its marks stand alone on their lines, and it may hold others.
    private void SkipBlockComment()
    {
        var depth = 0;
        while (true)
        {
            depth += CurrentLine() switch
            {
                "%{" => 1,
                "%}" => -1,
                _ => 0,
            };
            _at = EndOfLine();
            if (depth == 0 || _at == _text.Length)
            {
                return;
            }

            _at++;
            _line++;
        }
    }

    private bool SkipSpace()
    {
        var start = _at;
        while (true)
        {
            if (At(0) != '\n' && char.IsWhiteSpace(At(0)))
            {
                _at++;
            }
            else if (At(0) == '%' && At(1) == '{' && CurrentLine() is "%{")
            {
                SkipBlockComment();
            }
            else if (At(0) is '%' or '#' || (At(0) == '.' && At(1) == '.' && At(2) == '.'))
            {
                var continues = At(0) == '.' ? 1 : 0;
                _at = _text.IndexOf('\n', _at) is >= 0 and var end ? end + continues : _text.Length;
                _line += continues;
            }
            else
            {
                return _at > start;
            }
        }
    }
}

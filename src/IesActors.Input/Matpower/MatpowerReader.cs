using IesActors.Input.Files;

namespace IesActors.Input.Matpower;

/// <summary>Reads a MATPOWER case as data: assignments, conditions, and the unit conversions that end distribution cases. Anything else is refused.</summary>
internal sealed class MatpowerReader
{
    // The values that MATPOWER's index functions return, in order, and the names that define_constants gives them.
    private static readonly Dictionary<string, (int[] Values, string Names)> IndexFunctions = new()
    {
        ["idx_bus"] = (
            [1, 2, 3, 4, .. Enumerable.Range(1, 17)],
            "PQ PV REF NONE BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN"
        ),
        ["idx_brch"] = (
            [.. Enumerable.Range(1, 11), 14, 15, 16, 17, 18, 19, 12, 13, 20, 21],
            "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS"
        ),
        ["idx_gen"] = (
            [.. Enumerable.Range(1, 10), 22, 23, 24, 25, .. Enumerable.Range(11, 11)],
            "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN"
        ),
        ["idx_cost"] = ([1, 2, 1, 2, 3, 4, 5], "PW_LINEAR POLYNOMIAL MODEL STARTUP SHUTDOWN NCOST COST"),
    };

    private readonly Dictionary<string, Matrix> _variables = [];
    private readonly Tokens _tokens;
    private readonly Expressions _expressions;
    private readonly Conditionals _conditionals;
    private string _struct = "mpc";
    private bool _hasHeader;
    private bool _hasReturned;

    private MatpowerReader(CaseFile file)
    {
        _tokens = new Tokens(file.Text(), file.Name, "correct it, or save it again with MATPOWER's savecase");
        _expressions = new Expressions(_tokens, _variables);
        _conditionals = new Conditionals(_tokens, _expressions);
    }

    /// <summary>The numeric fields of the case, by name: baseMVA, bus, gen, branch and so on.</summary>
    public static Dictionary<string, Matrix> Read(CaseFile file)
    {
        var reader = new MatpowerReader(file);
        while (reader._tokens.Current.Kind != TokenKind.End && !reader._hasReturned)
        {
            reader.Statement();
        }

        if (!reader._hasReturned)
        {
            reader._conditionals.CheckClosed();
        }

        var prefix = reader._struct + ".";
        return reader
            ._variables.Where(field => field.Key.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(field => field.Key[prefix.Length..], field => field.Value);
    }

    private static bool EndsStatement(Token token) =>
        token.Kind is TokenKind.LineEnd or TokenKind.End || token.Is(";") || token.Is(",");

    private void Statement()
    {
        var first = _tokens.Take();
        if (EndsStatement(first))
        {
            return;
        }

        switch (first)
        {
            // A further function is a helper, which runs only if it is called.
            case { Kind: TokenKind.Name, Text: "return" }:
            case { Kind: TokenKind.Name, Text: "function" } when _hasHeader:
                _hasReturned = true;
                return;
            case { Kind: TokenKind.Name, Text: "if" }:
                _conditionals.Enter(first.Line);
                return;
            case { Kind: TokenKind.Name, Text: "else" or "elseif" or "end" or "endif" } when _conditionals.IsInside:
                _conditionals.Leave(first.Text);
                break;
            case { Kind: TokenKind.Name, Text: "function" }:
                _hasHeader = true;
                _struct =
                    _tokens.Current.Kind == TokenKind.Name
                        ? _tokens.Current.Text
                        : throw _tokens.Refuse("only version 2 of the case format is read");
                while (!EndsStatement(_tokens.Current))
                {
                    _tokens.Take();
                }

                break;
            case { Kind: TokenKind.Name, Text: "define_constants" }:
                foreach (var (values, names) in IndexFunctions.Values)
                {
                    Define(names.Split(' '), values, first.Line);
                }

                break;
            case { Kind: TokenKind.Name, Text: "end" or "endfunction" }:
                break;
            case { Kind: TokenKind.Symbol, Text: "[" }:
                IndexNames(first.Line);
                break;
            case { Kind: TokenKind.Name }
                when _tokens.Current.Is("(") && _variables.TryGetValue(first.Text, out var matrix):
                AssignSlice(first, matrix);
                break;
            case { Kind: TokenKind.Name } when _tokens.Take("="):
                Assign(first);
                break;
            default:
                throw _tokens.Refuse($"the statement '{first.Text}' is not understood", first.Line);
        }

        if (!EndsStatement(_tokens.Current))
        {
            throw _tokens.Refuse($"'{_tokens.Current.Text}' is not understood here");
        }
    }

    private void Assign(Token name)
    {
        if (_tokens.Current.Kind == TokenKind.Text)
        {
            if (_tokens.Take().Text != "2" && name.Text == _struct + ".version")
            {
                throw _tokens.Refuse("only version 2 of the case format is read", name.Line);
            }
        }
        else if (_tokens.Take("{"))
        {
            // Cell arrays hold names and fuel types, which no study uses.
            while (!_tokens.Take("}"))
            {
                if (_tokens.Take().Kind == TokenKind.End)
                {
                    throw _tokens.Refuse("the list is not closed", name.Line);
                }
            }
        }
        else
        {
            _variables[name.Text] = _expressions.Value();
        }
    }

    private void AssignSlice(Token name, Matrix matrix)
    {
        var (_, places) = _expressions.Slice(matrix);
        _tokens.Expect("=");
        var value = _expressions.Value();
        if (!value.IsScalar && value.Cells.Length != places.Length)
        {
            throw _tokens.Refuse("the sizes do not agree", name.Line);
        }

        var copy = new Matrix(matrix.Columns, [.. matrix.Cells], matrix.Lines)
        {
            IsLogical = matrix.IsLogical && value.IsLogical,
        };
        _variables[name.Text] = copy;
        for (var i = 0; i < places.Length; i++)
        {
            copy.Cells[places[i]] = value.Cells[value.IsScalar ? 0 : i];
        }
    }

    private void IndexNames(int line)
    {
        var names = new List<string>();
        while (_tokens.Current.Kind == TokenKind.Name || _tokens.Current.Is("~"))
        {
            names.Add(_tokens.Take().Text);
            _tokens.Take(",");
        }

        _tokens.Expect("]");
        _tokens.Expect("=");
        var function = _tokens.Take();
        Define(
            names,
            IndexFunctions.TryGetValue(function.Text, out var known)
                ? known.Values
                : throw _tokens.Refuse($"'{function.Text}' is not understood", function.Line),
            line
        );
    }

    private void Define(IEnumerable<string> names, int[] values, int line)
    {
        foreach (var (name, value) in names.Zip(values))
        {
            _variables[name] = Matrix.Scalar(value, line);
        }
    }
}

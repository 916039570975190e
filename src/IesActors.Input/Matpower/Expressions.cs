namespace IesActors.Input.Matpower;

/// <summary>Evaluates the arithmetic of a case file: matrices, slices, the four operations, powers, tests and a few functions.</summary>
internal sealed class Expressions(Tokens tokens, Dictionary<string, Matrix> variables)
{
    private const int MaxDepth = 64;
    private const long MaxCells = 50_000_000;

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
    };

    private static readonly Dictionary<string, Func<double, bool>> Tests = new()
    {
        ["isinf"] = double.IsInfinity,
        ["isnan"] = double.IsNaN,
    };

    // From the operators that bind least to those that bind most.
    private static readonly Dictionary<string, Func<double, double, bool>>[] Relations =
    [
        new() { ["||"] = (a, b) => a != 0 || b != 0 },
        new() { ["&&"] = (a, b) => a != 0 && b != 0 },
        new() { ["|"] = (a, b) => a != 0 || b != 0 },
        new() { ["&"] = (a, b) => a != 0 && b != 0 },
        new()
        {
            ["=="] = (a, b) => a == b,
            ["~="] = (a, b) => a != b,
            ["!="] = (a, b) => a != b,
            ["<"] = (a, b) => a < b,
            ["<="] = (a, b) => a <= b,
            [">"] = (a, b) => a > b,
            [">="] = (a, b) => a >= b,
        },
    ];

    private int _depth;

    // What "end" stands for, within an index.
    private int? _last;

    public Matrix Value() => Relation(0);

    private Matrix Relation(int level)
    {
        if (level == Relations.Length)
        {
            return Range();
        }

        var left = Relation(level + 1);
        while (
            tokens.Current.Kind == TokenKind.Symbol && Relations[level].TryGetValue(tokens.Current.Text, out var holds)
        )
        {
            tokens.Take();
            left = Combine(left, Relation(level + 1), (a, b) => holds(a, b) ? 1 : 0).AsLogical();
        }

        return left;
    }

    private Matrix Range()
    {
        var first = Sum();
        if (!tokens.Take(":"))
        {
            return first;
        }

        var count = first.IsScalar && Sum().Cells is [var last] ? Math.Floor(last - first.Cells[0]) + 1 : double.NaN;
        if (!(count <= Limits.Entries))
        {
            throw tokens.Refuse("the range is not understood, or is too long");
        }

        double[] cells = [.. Enumerable.Range(0, (int)Math.Max(0, count)).Select(step => first.Cells[0] + step)];
        return new Matrix(cells.Length, cells, first.Lines);
    }

    /// <summary>In a matrix, "1 -2" is two cells and "1 - 2" is one.</summary>
    private Matrix Sum(bool inMatrix = false)
    {
        var left = Product();
        while (
            (tokens.Current.Is("+") || tokens.Current.Is("-"))
            && !(inMatrix && tokens.Current.Spaced && !tokens.Following.Spaced)
        )
        {
            left =
                tokens.Take().Text == "+"
                    ? Combine(left, Product(), (a, b) => a + b)
                    : Combine(left, Product(), (a, b) => a - b);
        }

        return left;
    }

    /// <summary>Reads "(rows, columns)". Returns the rows chosen, and the chosen cells' places in the matrix.</summary>
    public (int[] Rows, int[] Cells) Slice(Matrix matrix)
    {
        tokens.Expect("(");
        var rows = Indices(matrix.Rows);
        tokens.Expect(",");
        var columns = Indices(matrix.Columns);
        tokens.Expect(")");
        return (long)rows.Length * columns.Length <= MaxCells
            ? (rows, [.. rows.SelectMany(row => columns.Select(column => (row * matrix.Columns) + column))])
            : throw tokens.Refuse("the slice is too large");
    }

    private int[] Indices(int count)
    {
        if (tokens.Take(":"))
        {
            return [.. Enumerable.Range(0, count)];
        }

        var outer = _last;
        _last = count;
        var chosen = Value();
        _last = outer;
        return
        [
            .. (chosen.IsLogical ? Find(chosen) : chosen).Cells.Select(index =>
                double.IsInteger(index) && index >= 1 && index <= count
                    ? (int)index - 1
                    : throw tokens.Refuse($"index {index} is outside the matrix")
            ),
        ];
    }

    private Matrix Find(Matrix list)
    {
        if (list.Rows > 1 && list.Columns > 1)
        {
            throw tokens.Refuse("a search in more than one column is not understood");
        }

        double[] places = [.. list.Cells.Index().Where(cell => cell.Item != 0).Select(cell => cell.Index + 1.0)];
        return new Matrix(1, places, [.. places.Select(_ => tokens.Current.Line)]);
    }

    private Matrix Product()
    {
        var left = Signed();
        while (tokens.Current is { Kind: TokenKind.Symbol, Text: "*" or "/" or ".*" or "./" })
        {
            var (symbol, right) = (tokens.Take().Text, Signed());
            if (!right.IsScalar && (symbol == "/" || (symbol == "*" && !left.IsScalar)))
            {
                throw tokens.Refuse("matrix algebra is not understood");
            }

            left = symbol[^1] == '*' ? Combine(left, right, (a, b) => a * b) : Combine(left, right, (a, b) => a / b);
        }

        return left;
    }

    private Matrix Signed(bool withPowers = true)
    {
        if (++_depth > MaxDepth)
        {
            throw tokens.Refuse("the expression is nested too deeply");
        }

        var value =
            tokens.Take("-") ? Signed(withPowers).Map(x => -x)
            : tokens.Take("+") ? Signed(withPowers)
            : tokens.Take("~") || tokens.Take("!") ? Signed(withPowers).Map(x => x == 0 ? 1 : 0).AsLogical()
            : Primary();
        while (withPowers && (tokens.Take(".^") || (value.IsScalar && tokens.Take("^"))))
        {
            value = Combine(value, Signed(withPowers: false), Math.Pow);
        }

        _depth--;
        return value;
    }

    private Matrix Primary()
    {
        var token = tokens.Current.Is("(") ? tokens.Current : tokens.Take();
        return token switch
        {
            { Kind: TokenKind.Number } => Matrix.Scalar(token.Number, token.Line),
            { Kind: TokenKind.Symbol, Text: "(" } => Bracketed(),
            { Kind: TokenKind.Symbol, Text: "[" } => Literal(token.Line),
            { Kind: TokenKind.Name } when variables.TryGetValue(token.Text, out var matrix) => tokens.Current.Is("(")
                ? Part(matrix)
                : matrix,
            { Kind: TokenKind.Name } when Functions.TryGetValue(token.Text, out var function) => Bracketed()
                .Map(function),
            { Kind: TokenKind.Name } when Tests.TryGetValue(token.Text, out var test) => Bracketed()
                .Map(x => test(x) ? 1 : 0)
                .AsLogical(),
            { Kind: TokenKind.Name, Text: "find" } => Find(Bracketed()),
            { Kind: TokenKind.Name, Text: "true" or "false" } => Matrix
                .Scalar(token.Text == "true" ? 1 : 0, token.Line)
                .AsLogical(),
            { Kind: TokenKind.Name, Text: "end" } when _last is { } last => Matrix.Scalar(last, token.Line),
            { Kind: TokenKind.Name, Text: "Inf" or "inf" } => Matrix.Scalar(double.PositiveInfinity, token.Line),
            { Kind: TokenKind.Name, Text: "NaN" or "nan" } => Matrix.Scalar(double.NaN, token.Line),
            { Kind: TokenKind.Name, Text: "pi" } => Matrix.Scalar(Math.PI, token.Line),
            { Kind: TokenKind.Name } => throw tokens.Refuse($"'{token.Text}' is not understood", token.Line),
            _ => throw tokens.Refuse("expected a value", token.Line),
        };
    }

    private Matrix Bracketed()
    {
        tokens.Expect("(");
        var value = Value();
        tokens.Expect(")");
        return value;
    }

    private Matrix Part(Matrix matrix)
    {
        var (rows, cells) = Slice(matrix);
        return new Matrix(
            cells.Length / Math.Max(1, rows.Length),
            [.. cells.Select(cell => matrix.Cells[cell])],
            [.. rows.Select(row => matrix.Lines[row])]
        )
        {
            IsLogical = matrix.IsLogical,
        };
    }

    private Matrix Literal(int opened)
    {
        var (cells, lines, columns, inRow) = (new List<double>(), new List<int>(), 0, 0);
        var isLogical = true;
        for (var closed = false; !closed; )
        {
            var token = tokens.Current;
            closed = token.Is("]");
            if (closed || token.Is(";") || token.Kind == TokenKind.LineEnd)
            {
                tokens.Take();
                if (inRow > 0)
                {
                    columns =
                        lines.Count == 0 || inRow == columns
                            ? inRow
                            : throw tokens.Refuse($"this row has {inRow} values and the first {columns}", token.Line);
                    lines.Add(token.Line);
                    inRow = 0;
                }
            }
            else if (token.Kind == TokenKind.End)
            {
                throw tokens.Refuse("the matrix is not closed", opened);
            }
            else if (!tokens.Take(","))
            {
                var cell = Sum(inMatrix: true);
                cells.Add(
                    cell.IsScalar
                        ? cell.Cells[0]
                        : throw tokens.Refuse("a matrix inside a matrix is not understood", token.Line)
                );
                isLogical &= cell.IsLogical;
                inRow++;
            }
        }

        return new Matrix(columns, [.. cells], [.. lines]) { IsLogical = isLogical };
    }

    private Matrix Combine(Matrix left, Matrix right, Func<double, double, double> operation) =>
        right.IsScalar ? left.Map(a => operation(a, right.Cells[0]))
        : left.IsScalar ? right.Map(b => operation(left.Cells[0], b))
        : (left.Rows, left.Columns) == (right.Rows, right.Columns)
            ? new Matrix(left.Columns, [.. left.Cells.Zip(right.Cells, operation)], left.Lines)
        : throw tokens.Refuse("the sizes do not agree");
}

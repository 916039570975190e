namespace IesActors.Input.Matpower;

/// <summary>Evaluates the arithmetic of a case file: matrices, slices, the four operations, powers and a few functions.</summary>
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

    private int _depth;

    /// <summary>In a matrix, "1 -2" is two cells and "1 - 2" is one.</summary>
    public Matrix Sum(bool inMatrix = false)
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

    private int[] Indices(int count) =>
        tokens.Take(":")
            ? [.. Enumerable.Range(0, count)]
            :
            [
                .. Sum()
                    .Cells.Select(index =>
                        double.IsInteger(index) && index >= 1 && index <= count
                            ? (int)index - 1
                            : throw tokens.Refuse($"index {index} is outside the matrix")
                    ),
            ];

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
        var value = Sum();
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
        );
    }

    private Matrix Literal(int opened)
    {
        var (cells, lines, columns, inRow) = (new List<double>(), new List<int>(), 0, 0);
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
                cells.Add(
                    Sum(inMatrix: true) is { IsScalar: true } cell
                        ? cell.Cells[0]
                        : throw tokens.Refuse("a matrix inside a matrix is not understood", token.Line)
                );
                inRow++;
            }
        }

        return new Matrix(columns, [.. cells], [.. lines]);
    }

    private Matrix Combine(Matrix left, Matrix right, Func<double, double, double> operation) =>
        right.IsScalar ? left.Map(a => operation(a, right.Cells[0]))
        : left.IsScalar ? right.Map(b => operation(left.Cells[0], b))
        : (left.Rows, left.Columns) == (right.Rows, right.Columns)
            ? new Matrix(left.Columns, [.. left.Cells.Zip(right.Cells, operation)], left.Lines)
        : throw tokens.Refuse("the sizes do not agree");
}

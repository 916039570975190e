namespace IesActors.Input.Matpower;

/// <summary>Follows the if, elseif, else and end of a case file, and skips the branches that are not taken.</summary>
internal sealed class Conditionals(Tokens tokens, Expressions expressions)
{
    private readonly Stack<int> _openedAt = [];

    public bool IsInside => _openedAt.Count > 0;

    /// <summary>After "if": goes on to the first branch whose condition holds, or past the end.</summary>
    public void Enter(int line)
    {
        var keyword = "if";
        while (keyword is "if" or "elseif" && !Holds())
        {
            keyword = SkipBranch(line);
        }

        if (keyword != "end")
        {
            _openedAt.Push(line);
        }
    }

    /// <summary>After the keyword that ends the branch taken: goes on past the end.</summary>
    public void Leave(string keyword)
    {
        var line = _openedAt.Pop();
        while (keyword is "else" or "elseif")
        {
            keyword = SkipBranch(line);
        }
    }

    public void CheckClosed()
    {
        if (IsInside)
        {
            throw NotClosed(_openedAt.Peek());
        }
    }

    private InputException NotClosed(int line) => tokens.Refuse("the 'if' has no 'end'", line);

    private bool Holds() => expressions.Value().Cells is { Length: > 0 } cells && !cells.Contains(0);

    // Within brackets, "end" is an index.
    private string SkipBranch(int line)
    {
        var blocks = 0;
        var brackets = 0;
        while (tokens.Current.Kind != TokenKind.End)
        {
            var token = tokens.Take();
            if (token.Kind == TokenKind.Symbol)
            {
                brackets +=
                    token.Text is "(" or "[" or "{" ? 1
                    : token.Text is ")" or "]" or "}" ? -1
                    : 0;
            }
            else if (token.Kind == TokenKind.Name && brackets == 0)
            {
                var closes = token.Text is "end" or "endif" or "endfor" or "endwhile" or "endswitch" or "end_try_catch";
                if (blocks == 0 && (closes || token.Text is "else" or "elseif"))
                {
                    return closes ? "end" : token.Text;
                }

                blocks +=
                    closes ? -1
                    : token.Text is "if" or "for" or "parfor" or "while" or "switch" or "try" ? 1
                    : 0;
            }
        }

        throw NotClosed(line);
    }
}

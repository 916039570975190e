namespace IesActors.Studies.Sizing.Optimal;

/// <summary>
/// Adds a year's annuities and upkeep to a program. An item's size is the largest of the sizes that it is priced by, such as a
/// battery's two ratings. Which those are shows when the case is read with one of its owner's sizes at the top, and the others at the bottom.
/// </summary>
internal sealed class CapitalTerms
{
    private readonly VariableSize[] _sizes;
    private readonly Dictionary<string, IInvestment> _least;

    // By size: its owner with that size alone at the top of its range.
    private readonly IInvestment[] _raised;

    /// <param name="sizes">The variables.</param>
    /// <param name="load">Reads the case with some sizes at the top of their ranges, and the others at the bottom.</param>
    public CapitalTerms(VariableSize[] sizes, Func<IEnumerable<VariableSize>, Case> load)
    {
        _sizes = sizes;
        _least = OwnersIn(load([]));
        _raised = new IInvestment[sizes.Length];
        var ranked = sizes.Index().GroupBy(size => size.Item.OwnerPath).SelectMany(owned => owned.Index());
        foreach (var together in ranked.GroupBy(entry => entry.Index, entry => entry.Item))
        {
            var owners = OwnersIn(load(together.Select(size => size.Item)));
            foreach (var (index, size) in together)
            {
                _raised[index] = owners[size.OwnerPath];
            }
        }
    }

    /// <param name="program">It has the sizes' columns.</param>
    /// <param name="multiples">Those columns.</param>
    /// <param name="cases">The scenarios, which may each draw an item's price.</param>
    public void AddTo(LinearProgram program, int[] multiples, IReadOnlyList<Case> cases)
    {
        var drawn = cases.Select(OwnersIn).ToList();
        var sizesOf = Enumerable.Range(0, _sizes.Length).ToLookup(size => _sizes[size].OwnerPath);
        foreach (var (path, owner) in _least)
        {
            foreach (var (index, item) in owner.Investment.Index())
            {
                double Yearly(Func<InvestmentItem, double> price) =>
                    drawn
                        .Select(owners => owners[path].Investment[index])
                        .Average(each => price(each) * each.YearlyShare);

                (IInvestment Owner, int Column)[] raised =
                [
                    .. sizesOf[path].Select(size => (_raised[size], multiples[size])),
                ];
                AddPrice(program, item, owner, raised, Yearly(each => each.PricePerUnit));
                AddFixedCost(program, item, owner, raised, Yearly(each => each.FixedCost));
            }
        }
    }

    private static Dictionary<string, IInvestment> OwnersIn(Case system) =>
        system.Assets.Concat<IInvestment>(system.Links).ToDictionary(owner => owner.Path);

    private static double NoFigure(string key) => double.NaN;

    // new size ≥ each size that it is priced by − what exists
    private static void AddPrice(
        LinearProgram program,
        InvestmentItem item,
        IInvestment least,
        (IInvestment Owner, int Column)[] raised,
        double price
    )
    {
        if (price == 0)
        {
            return;
        }

        var smallest = item.SizeOf(least, NoFigure);
        Term[] sizes =
        [
            .. raised
                .Select(size => new Term(size.Column, item.SizeOf(size.Owner, NoFigure)))
                .Where(size => size.Value > smallest),
        ];
        var largest = sizes.Select(size => size.Value).Append(smallest).Max();
        if (!double.IsFinite(largest) || double.IsNaN(smallest))
        {
            throw new InputException(
                item.Where(),
                $"{item.Path}: 'method: optimal' needs the size that this is priced by. Give it, or vary it."
            );
        }

        double New(double size) => Math.Max(0, size - item.ExistingSize);

        var built = program.AddColumn(New(smallest), New(largest), price, Math.Max(largest, 1e-9) / 100);
        foreach (var size in sizes)
        {
            program.AddRow(double.NegativeInfinity, item.ExistingSize, size, new(built, -1));
        }
    }

    // Unless the fixed cost is paid, each size stays at what exists.
    private static void AddFixedCost(
        LinearProgram program,
        InvestmentItem item,
        IInvestment least,
        (IInvestment Owner, int Column)[] raised,
        double cost
    )
    {
        if (cost == 0)
        {
            return;
        }

        var isDue = item.IsBuilt(least, NoFigure);
        var isPaid = program.AddColumn(isDue ? 1 : 0, 1, cost, 1, isInteger: !isDue);
        foreach (var (owner, column) in raised.Where(size => !isDue && item.IsBuilt(size.Owner, NoFigure)))
        {
            var existing = item.Existing is null ? 0 : item.ExistingSize / item.SizeOf(owner, NoFigure);
            program.AddRow(double.NegativeInfinity, existing, new(column, 1), new(isPaid, existing - 1));
        }
    }
}

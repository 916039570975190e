namespace IesActors.Model.Dispatching;

/// <summary>A network's limit on a column. It is broken only if no dispatch keeps it.</summary>
/// <param name="Column">The limited quantity.</param>
/// <param name="Name">The line, pipe, bus or node.</param>
/// <param name="Period">Its period's place in the window.</param>
/// <param name="Energy">The MWh that one unit beyond the limit is weighed as.</param>
/// <param name="Lowest">What the physics allows.</param>
internal readonly record struct ColumnLimit(
    int Column,
    string Name,
    int Period,
    double Energy,
    double Lowest = double.NegativeInfinity
);

/// <summary>A variable that is 0 or 1, and the flow that runs only while it is 1.</summary>
internal readonly record struct Switch(int On, int Flow);

/// <summary>Builds the program of a dispatch window: steps that follow one another, and then a coarser outlook.</summary>
internal sealed class WindowBuilder : ProgramBuilder
{
    private readonly Dictionary<(string Asset, Type Kind), IRevision> _ownRevisions = [];

    public WindowBuilder(WindowContext context)
        : base(context.Case, new CostedProgram(null))
    {
        Context = context;
        Nonlinear = new Linearisation(Program);
    }

    public WindowContext Context { get; }

    public List<StepModel> Periods { get; } = [];

    /// <summary>In the order of the case's stores, without those of idle assets.</summary>
    public OrderedDictionary<string, WindowStore> Stores { get; } = [];

    public Linearisation Nonlinear { get; }

    public List<IRevision> Revisions { get; } = [];

    public List<Switch> Switches { get; } = [];

    /// <summary>The plants with a commitment, by their places among the assets.</summary>
    public SortedDictionary<int, UnitTerms> Units { get; } = [];

    /// <summary>Pairs of columns of which only one may be above zero.</summary>
    public List<(int One, int Other)> Exclusive { get; } = [];

    public List<ColumnLimit> Limits { get; } = [];

    /// <summary>By column, for the variables that assets have named.</summary>
    public List<string?> Names { get; } = [];

    public int StepCount { get; private set; }

    /// <summary>The highest price of energy in the window, by which penalties are weighed.</summary>
    public double Ceiling => Math.Max(100, Costed.PriceCeiling);

    /// <summary>With <paramref name="choosesCyclicStarts"/>, each cyclic store may start at any level.</summary>
    public void Build(IEnumerable<WindowPeriod> periods, bool choosesCyclicStarts = false)
    {
        foreach (var (index, asset) in Case.Assets.Index())
        {
            if (!Context.IsIdle[index] && asset.Storage(Case) is { } storage)
            {
                var level = Context.Offers[Case.Roster.FirstSlots[index]].Level;
                var followsRule = Context.Rules[index] is not null;
                Stores[storage.Name] = new WindowStore(
                    this,
                    storage,
                    level,
                    storage.IsCyclic && choosesCyclicStarts && !followsRule
                )
                {
                    FollowsRule = followsRule,
                };
            }
        }

        if (Case.Carbon.Storage is { } budget && !Context.IsAdvice)
        {
            Stores[budget.Name] = new WindowStore(this, budget, Context.CarbonLeft, startIsFree: false);
        }

        foreach (var period in periods)
        {
            Periods.Add(AddPeriod(() => new StepModel(this, period)));
            StepCount += period.IsStep ? 1 : 0;
        }
    }

    /// <summary>An asset's one revision of a kind, which is made when it is first asked for.</summary>
    public T RevisionOf<T>(Asset asset, Func<T> create)
        where T : IRevision
    {
        if (!_ownRevisions.TryGetValue((asset.Name, typeof(T)), out var revision))
        {
            revision = create();
            _ownRevisions[(asset.Name, typeof(T))] = revision;
            Revisions.Add(revision);
        }

        return (T)revision;
    }
}

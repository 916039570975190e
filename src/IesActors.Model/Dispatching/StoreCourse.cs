namespace IesActors.Model.Dispatching;

/// <summary>The levels that a solution of the whole run gives its stores, by name: before each step, and after the last.</summary>
internal sealed record StoreCourse(Dictionary<string, double[]> Levels)
{
    /// <summary>In the place of an outlook, a window that ends before a step leaves each store at least on its course.</summary>
    public void Guide(WindowBuilder window, int end)
    {
        // Load that can be shed comes before the course, and any other cost after it.
        var price = window.Ceiling * (window.Case.Power.Settings.ShortageCost is null ? 10 : 0.3);
        foreach (var (name, store) in window.Stores.Where(store => !store.Value.FollowsRule))
        {
            var lack = new Term(window.Column(0, double.PositiveInfinity, price * store.Storage.Energy, store.Unit), 1);
            window.Program.AddRow(Levels[name][end], double.PositiveInfinity, store.End, lack);
            if (store.StartIsFree)
            {
                store.StartAt(Levels[name][0]);
            }
        }
    }
}

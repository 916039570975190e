namespace IesActors.Model.Dispatching;

/// <summary>One asset's part of a solved step.</summary>
internal readonly struct AssetSchedule(StepModel step, int asset, double[] values)
{
    public Case Case => step.Case;

    /// <summary>Counts from the start of the run.</summary>
    public int Step => step.First;

    public double Hours => step.Hours;

    /// <summary>What its actors offered for this step.</summary>
    public ReadOnlySpan<Offer> Offers => Context.Offers.AsSpan(Case.Roster.FirstSlots[asset], Asset.ActorCount);

    public bool FollowsRule => Context.Rules[asset] is not null;

    /// <summary>What its own rule would do. All is zero if it has none.</summary>
    public Dispatch ByRule => Context.Rules[asset]?.Dispatch[Step] ?? default;

    /// <summary>For a plant with a commitment.</summary>
    public UnitDispatch Unit => new(Math.Round(this["on"]), step.Reserves.HeldBy(asset, ReserveDirection.Up, values));

    public StoreFlows StoreFlows => step.Window.Stores[Asset.Name].Flows(step.Index, values);

    /// <summary>What the schedule adds to its store in this step.</summary>
    public double Stored
    {
        get
        {
            var store = step.Window.Stores[Asset.Name];
            return store.LevelBefore(step.Index + 1, values) - store.LevelBefore(step.Index, values);
        }
    }

    /// <summary>What its variables cost in this step.</summary>
    public double Cost
    {
        get
        {
            var (first, count) = step.Assets[asset].Columns.GetOffsetAndLength(int.MaxValue);
            var cost = 0.0;
            for (var column = first; column < first + count; column++)
            {
                cost += step.Program.Columns[column].Cost * values[column];
            }

            return cost;
        }
    }

    private Asset Asset => Case.Assets[asset];

    private WindowContext Context => step.Window.Context;

    /// <summary>The value of one of its variables.</summary>
    public double this[string name] => step.Variable(asset, name).At(values);

    /// <summary>Whether the window has a step so far ahead.</summary>
    public bool Reaches(int ahead) => step.Index + ahead < step.Window.StepCount;

    public double Ahead(string name, int ahead) =>
        step.Window.Periods[step.Index + ahead].Variable(asset, name).At(values);

    public double ShareShed(string place) => step.Places.ShareShed(place, values);

    public int StepsIn(double hours) => step.StepsIn(hours);

    /// <summary>What another asset gives its bus, before any shortage.</summary>
    public double PowerOf(Asset other)
    {
        var index = Case.IndexOf(other.Name);
        return step.Assets[index].FixedPower + Flow(step.Assets[index], step.Bus(other.AtBus!));
    }

    /// <summary>Tells the asset's actors what to do. A shortage is shared among the loads of its place in proportion.</summary>
    public void Write(Span<Dispatch> dispatch, int bus, int node)
    {
        if (dispatch.IsEmpty)
        {
            return;
        }

        ref var terms = ref step.Assets[asset];
        ref var first = ref dispatch[0];
        if (bus >= 0)
        {
            var served = terms.PowerDemand > 0 ? 1 - step.Lines.ShareShed(bus, values) : 1;
            first.Power = terms.FixedPower + Flow(terms, step.Bus(bus)) - (served * terms.PowerDemand);
            first.Reactive = terms.FixedReactive + terms.Reactive.At(values) - (served * terms.ReactiveDemand);
        }

        if (node >= 0)
        {
            var served = terms.GasDemand > 0 ? 1 - step.Pipes.ShareShed(node, values) : 1;
            first.Gas = terms.FixedGas + Flow(terms, step.Node(node)) - (served * terms.GasDemand);
            first.GasSold = Case.GasTrades[Case.Gas.Network.IslandOf[node]].BuysAllGas ? first.Gas : 0;
        }

        Asset.Follow(this, dispatch);
    }

    private double Flow(in AssetTerms terms, Place place)
    {
        var flow = 0.0;
        foreach (var entry in step.Program.Entries[terms.Entries])
        {
            flow += entry.Row == place.Row ? entry.Value * values[entry.Column] : 0;
        }

        return flow;
    }
}

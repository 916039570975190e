namespace IesActors.Model.Carriers;

/// <summary>What a place asked for, lacked and vented in a period, in MW, and the cost of one more MWh there.</summary>
internal readonly record struct PlaceReading(double Demand, double Shortage, double Vented, double Price)
{
    public const string Table = "places";

    public static readonly string[] LabelColumns = ["place", "carrier"];
    public static readonly string[] Columns =
    [
        "price_per_mwh",
        "price_per_kg",
        "demand_mw",
        "shortage_mw",
        "vented_mw",
    ];

    public static string[] Labels(PlaceSettings place) => [place.Name, place.Carrier];

    public double[] Values(PlaceSettings place) =>
        [Price, Price / place.Unit.KilogramsPerMwh, Demand, Shortage, Vented];
}

/// <summary>The balances of a period's places, in MW: what enters + shortage = what leaves + demand + what is vented.</summary>
internal sealed class PlaceTerms
{
    private readonly PeriodModel _model;
    private readonly Balance[] _balances;

    public PlaceTerms(PeriodModel model)
    {
        _model = model;
        _balances = model.Case.Places.Count == 0 ? [] : new Balance[model.Case.Places.Count];
        for (var i = 0; i < _balances.Length; i++)
        {
            _balances[i].Row = model.Program.AddRow(0, 0);
            model.Soft(_balances[i].Row, SoftKind.Place, model.Case.Places[i].Name, 1, model.Scales.Power);
        }
    }

    public Place this[string place] => new(BalanceOf(place).Row);

    /// <summary>A demand that may be shed at the place's cost of shortage. A negative one is a feed, and is never shed.</summary>
    public void AddDemand(string place, double demand)
    {
        ref var balance = ref BalanceOf(place);
        balance.HasDemand = true;
        balance.Demand += Math.Max(0, demand);
        _model.Program.PutConstant(balance.Row, -demand);
    }

    /// <summary>Call it after the assets.</summary>
    public void AddShortagesAndVents()
    {
        for (var i = 0; i < _balances.Length; i++)
        {
            ref var balance = ref _balances[i];
            var place = _model.Case.Places[i];
            if (place.ShortageCost is { } shortageCost && balance.HasDemand)
            {
                var price = _model[shortageCost] / place.Unit.Energy;
                balance.Shortage = _model.Power("shortage", balance.Demand, 0, price, CostKind.CarrierShortage);
                _model.Inject(new Place(balance.Row), balance.Shortage);
            }

            if (place.VentCost is { } ventCost)
            {
                var price = _model[ventCost] / place.Unit.Energy;
                balance.Vent = _model.Power("vent", double.PositiveInfinity, 0, price, CostKind.CarrierOperation);
                _model.Inject(new Place(balance.Row), -balance.Vent);
            }
        }
    }

    public double ShareShed(string place, double[] values) =>
        BalanceOf(place) is { Demand: > 0 } balance ? balance.Shortage.At(values) / balance.Demand : 0;

    /// <summary>The discount is the weight of the period's costs.</summary>
    public PlaceReading Read(int place, double[] values, double[] duals, double discount = 1)
    {
        var balance = _balances[place];
        var price = duals[balance.Row] / (_model.Hours * discount);
        return new(balance.Demand, balance.Shortage.At(values), balance.Vent.At(values), price);
    }

    private ref Balance BalanceOf(string place) => ref _balances[_model.Case.IndexOfPlace(place)];

    private struct Balance
    {
        public int Row;
        public bool HasDemand;
        public double Demand;
        public Term Shortage;
        public Term Vent;
    }
}

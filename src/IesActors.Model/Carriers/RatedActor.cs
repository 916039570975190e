namespace IesActors.Model.Carriers;

/// <summary>What a rated asset did in a step.</summary>
/// <param name="Step">Counts from the start of the run.</param>
/// <param name="Flow">In MW.</param>
/// <param name="On">1 or 0, and NaN if it is no unit.</param>
/// <param name="Cost">In $ for the step.</param>
internal readonly record struct RatedStep(int Step, double Flow, double On, double Cost);

/// <summary>Keeps the ramps, starts and emissions of a rated asset. Its type gives the readings.</summary>
internal class RatedActor<TReadings> : Actor<NoDetail, CarrierDispatch, TReadings>
    where TReadings : unmanaged
{
    private readonly RatedAsset _asset;
    private readonly Func<RatedStep, TReadings> _read;
    private readonly EmissionMeter _emissions;

    public RatedActor(RatedAsset asset, Case system, Func<RatedStep, TReadings> read)
        : base(system.StepHours)
    {
        _asset = asset;
        _read = read;
        _emissions = new(system, asset.Emissions);
        LastPower = asset.RampLimits?.InitialOutput ?? double.NaN;
        Unit = UnitLog.Of(asset.OnOff, Hours);
    }

    protected override NoDetail Offer(int step) => default;

    protected override TReadings Commit(int step, in Dispatch dispatch, in CarrierDispatch detail)
    {
        var energy = detail.Flow * Hours;
        LastPower = detail.Flow;
        _emissions.Add(step, energy);
        var on = Unit?.Add(step, new UnitDispatch(detail.On, Reserve: 0), detail.Flow) ?? double.NaN;
        return _read(new(step, detail.Flow, on, Cost: energy / _asset.Unit.Energy * _asset.Cost[step]));
    }

    protected override IEnumerable<Figure> OtherFigures() => _emissions.Figures();
}

namespace IesActors.Model.Assets.Quotas;

/// <summary>In MW or t/h: what is counted, and what that adds to the quota's level.</summary>
internal readonly record struct QuotaDispatch(double Counted, double Stored);

internal struct QuotaReadings
{
    [Column("counted_mw", "What its `assets` give together. The summary then has `counted_mwh`.")]
    public required double Counted;
}

internal sealed class QuotaActor : Actor<NoDetail, QuotaDispatch, QuotaReadings>
{
    private readonly bool _countsEnergy;

    public QuotaActor(Quota quota, double hours)
        : base(hours)
    {
        _countsEnergy = quota.MinEmissions is null;
        Level = quota.MaxEnergy ?? 0;
    }

    protected override NoDetail Offer(int step) => default;

    protected override QuotaReadings Commit(int step, in Dispatch dispatch, in QuotaDispatch detail)
    {
        Level += detail.Stored * Hours;
        return new() { Counted = _countsEnergy ? detail.Counted : double.NaN };
    }

    protected override IEnumerable<Figure> OtherFigures() => _countsEnergy ? [new("counted_mwh", Totals.Counted)] : [];
}

/// <summary>The rules run beside a schedule only to find what other assets will do. It counts nothing there.</summary>
internal sealed class QuotaController(ConnectionPoint connection) : Controller<NoDetail, QuotaDispatch>(connection)
{
    public override Phases Phases => Phases.None;

    public override void Act(Phases phase) => throw new InvalidOperationException("It acts in no phase.");
}

namespace IesActors.Model.Assets.Renewables;

/// <summary>Offers High to the network and Stock to power-to-gas alone. Dispatch.Part is the curtailed power that was used.</summary>
internal sealed class RenewableActor(RenewableFarm farm, double hours) : Actor
{
    private double _available;
    private double _output;
    private double _used;

    public override Offer Offer(int step)
    {
        var refused = farm.Refused[step];
        return new() { High = (farm.Units * farm.Potential[step]) - refused, Stock = refused };
    }

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _available += (readings[0] = farm.Units * farm.Potential[step]) * hours;
        _output += (readings[1] = dispatch.Power) * hours;
        readings[2] = readings[0] - dispatch.Power + dispatch.Part;
        _used += (readings[3] = dispatch.Part) * hours;
    }

    public override void Report(List<Figure> figures)
    {
        var curtailed = _available - _output + _used;
        figures.AddRange(
            new("available_mwh", _available),
            new("generated_mwh", _output),
            new("curtailed_mwh", curtailed),
            new("curtailed_used_mwh", _used),
            new("curtailed_used_share", curtailed > 0 ? _used / curtailed : 0),
            new("full_load_hours", _available > 0 ? _available / (farm.Units * farm.Rating) : 0)
        );
    }
}

/// <summary>Curtailment, and its use by power-to-gas, is shared among the farms of an island in proportion.</summary>
internal sealed class RenewableController(ConnectionPoint connection) : Controller(connection)
{
    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override void Act(Phases phase)
    {
        if (phase == Phases.Declare)
        {
            Inject(Offer.High);
            Power.Renewable += Offer.High;
            Power.Refused += Offer.Stock;
        }
        else if (Power.RefusedUsed > 0 || Power.Curtailed > 0 || Power.OverflowUsed > 0)
        {
            var share = Offer.High > 0 ? Offer.High / Power.Renewable : 0;
            var released = Offer.Stock > 0 ? Offer.Stock / Power.Refused * Power.RefusedUsed : 0;
            Dispatch.Power += released - (share * Power.Curtailed);
            Dispatch.Part = released + (share * Power.OverflowUsed);
        }
    }
}

namespace IesActors.Model.Assets.Batteries;

/// <summary>A battery's equations in one period. Each limit is in proportion to one key, which a study may make a variable.</summary>
internal readonly struct BatteryTerms(Battery battery, PeriodModel model)
{
    private readonly Size _chargeRating = model.Sized(
        battery.ChargeKey,
        battery.ChargeRating * model[battery.ChargeAvailability]
    );
    private readonly Size _dischargeRating = model.Sized(
        battery.DischargeKey,
        battery.DischargeRating * model[battery.DischargeAvailability]
    );

    public void Add()
    {
        var hours = model.Hours;
        var inflow = battery.Inflow is null ? 0 : model[battery.Inflow];

        // What fills it within the period bounds a flow without a rating. A variable size is at most the one that the case gives.
        var throughput = Math.Max(model.Throughput(battery.Name), battery.GivenEnergy ?? 0);
        var most = (throughput / (hours * battery.ChargeEfficiency)) + inflow;
        if (battery.Simultaneous && double.IsFinite(battery.ChargeRating + battery.DischargeRating))
        {
            most = double.PositiveInfinity;
        }

        var charge = model.Power("charge", upTo: Within(_chargeRating, most));
        var discharge = model.Power("discharge", upTo: Within(_dischargeRating, most), price: model[battery.CycleCost]);
        model.Inject(model.Bus(battery.Bus), -charge, discharge);
        model.Store(
            battery.Name,
            charge * (hours * battery.ChargeEfficiency),
            -discharge * hours / battery.DischargeEfficiency
        );
        if (battery.Inflow is not null)
        {
            AddInflow(inflow);
        }

        HoldingCost.Add(model, battery.Name, model[battery.HoldingCost], CostKind.PowerOperation);
        if (model.Step is { } step)
        {
            HoldReserve(step, charge, discharge);
            battery.SetPoints.Keep(step, discharge, -charge);
            KeepSetLevels(step);
            step.NeverBoth(
                discharge,
                charge,
                canPay: !battery.Simultaneous && battery.ChargeEfficiency * battery.DischargeEfficiency < 1
            );
        }
        else
        {
            ShareHours(charge, discharge);
        }

        model.Report("charge_mw", charge);
        model.Report("discharge_mw", discharge);
    }

    private static bool IsVariable(Size size) => size.Multiple is not null;

    private static Size Within(Size rating, double most) => IsVariable(rating) ? rating : Math.Min(most, rating.Limit);

    private static double ConstantPart(Size rating) => IsVariable(rating) ? double.PositiveInfinity : rating.Limit;

    private void AddInflow(double inflow)
    {
        var kept = model.Power("inflow", upTo: inflow);
        model.Store(battery.Name, kept * model.Hours);
        if (battery.SpillCost is { } cost)
        {
            model.Limit(inflow, inflow, kept, model.Power("spill", upTo: inflow, price: model[cost]));
        }
    }

    // Charging and discharging share the hours of a longer period. That is linear only if both ratings are constants, or one variable.
    private void ShareHours(Term charge, Term discharge)
    {
        var mostIn = _chargeRating.Limit;
        var mostOut = _dischargeRating.Limit;
        if (
            mostIn > 0
            && mostOut > 0
            && double.IsFinite(mostIn + mostOut)
            && _chargeRating.Multiple == _dischargeRating.Multiple
        )
        {
            model.Limit(
                double.NegativeInfinity,
                model.Sized(battery.ChargeKey, 1),
                charge / mostIn,
                discharge / mostOut
            );
        }
    }

    private void KeepSetLevels(StepModel step)
    {
        foreach (var set in battery.SetLevels)
        {
            if (set.Step == step.First + 1)
            {
                var store = step.Window.Stores[battery.Name];
                step.Soft(step.Limit(set.Level, set.Level, store.End), SoftKind.Store, battery.Name, 1, store.Unit);
            }
        }
    }

    // Its ratings must leave the power for all that it holds, and its level at the end of the step the energy or the room.
    private void HoldReserve(StepModel step, Term charge, Term discharge)
    {
        // Under its own rule it may sink below its lowest level, and then has nothing to hold.
        if (step.FollowsRule && battery.StandingLoss > 0 && battery.MinEnergy > 0)
        {
            return;
        }

        var reserve = step.HoldReserve(-ConstantPart(_chargeRating), ConstantPart(_dischargeRating));
        if (reserve.Up.Length > 0)
        {
            KeepWithin(_dischargeRating, [discharge, -charge, .. reserve.Up]);
            var efficiency = battery.DischargeEfficiency;
            var given = step.Reserves.EnergyCalled(ReserveDirection.Up).Select(energy => -energy / efficiency);
            KeepAboveLowestLevel([step.Window.Stores[battery.Name].End, .. given]);
        }

        if (reserve.Down.Length > 0)
        {
            KeepWithin(_chargeRating, [charge, -discharge, .. reserve.Down]);
            var efficiency = battery.ChargeEfficiency;
            var taken = step.Reserves.EnergyCalled(ReserveDirection.Down).Select(energy => energy * efficiency);
            step.Limit(
                double.NegativeInfinity,
                step.Sized(battery.EnergyKey, battery.MaxEnergy),
                [step.Window.Stores[battery.Name].End, .. taken]
            );
        }
    }

    // The step itself keeps reserve within a constant rating.
    private void KeepWithin(Size rating, Term[] power)
    {
        if (IsVariable(rating))
        {
            model.Limit(double.NegativeInfinity, rating, power);
        }
    }

    private void KeepAboveLowestLevel(Term[] level)
    {
        var negated = model.Sized(battery.EnergyKey, -battery.MinEnergy);
        if (IsVariable(negated))
        {
            model.Limit(double.NegativeInfinity, negated, [.. level.Select(term => -term)]);
        }
        else
        {
            model.Limit(battery.MinEnergy, double.PositiveInfinity, level);
        }
    }
}

namespace IesActors.Model.Formulating;

/// <summary>An asset's flows into and out of its bus, of which only one may run.</summary>
internal sealed record OpposedFlows(Asset Asset, Term In, Term Out)
{
    /// <summary>
    /// Holds both flows to what the island can ask of them, given some headroom for what its balances do not yet show.
    /// Returns the most of each, or null if only one of them can run anyway.
    /// </summary>
    public (double In, double Out)? Bound(PeriodModel model, double headroom = 0)
    {
        var columns = model.Program.Columns;
        var (least, most) = PowerTransport.RangeOfNeed(model, Asset.AtBus!, In, Out);
        var mostIn = Math.Clamp(most + headroom, 0, columns[In.Column].Upper);
        var mostOut = Math.Clamp(-least, 0, columns[Out.Column].Upper);
        if (mostIn == 0 || mostOut == 0)
        {
            columns[mostOut == 0 ? Out.Column : In.Column].Upper = 0;
            return null;
        }

        if (double.IsInfinity(mostIn + mostOut))
        {
            throw new InputException(
                Asset.Where(),
                $"{Asset.Path}: It sells dearer than it buys, and nothing limits its trade. Give 'max_import' and 'max_export'."
            );
        }

        columns[In.Column].Upper = mostIn;
        columns[Out.Column].Upper = mostOut;
        return (mostIn, mostOut);
    }
}

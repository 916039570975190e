namespace IesActors.Input.Importing.Pypsa;

/// <summary>The one flow of a generator or a link, between shares of its capacity.</summary>
/// <param name="Plant">The generator or link.</param>
/// <param name="Least">By snapshot, or one for all.</param>
/// <param name="Most">Likewise.</param>
/// <param name="Scale">The case's MW for each of PyPSA's, which is the size of a generator's sign.</param>
internal sealed record PypsaFlow(Component Plant, double[] Least, double[] Most, double Scale)
{
    /// <summary>In the case's MW.</summary>
    public double Capacity => Plant.Number("p_nom", 0, least: 0) * Scale;

    public bool IsCommittable => Plant.Flag("committable");

    public bool IsExtendable => PypsaSizes.IsExtendable(Plant, "p_nom");

    /// <summary>It has a p_set that its limits cannot stand for, since they hold only while it is on or follow a size.</summary>
    public bool HasSetPoints { get; private init; }

    public bool IsReversible => Least.Min() < 0;

    /// <summary>Reads its limits, which meet where it has a set point.</summary>
    public static PypsaFlow Of(Component plant, PypsaCase target, double highest, double scale = 1)
    {
        plant.Refuse(0, "marginal_cost_quadratic");
        plant.Table.Read.Add("stand_by_cost");
        if (plant.Flag("maintainable"))
        {
            throw plant.NotModelled("maintainable", "Maintenance");
        }

        var flow = new PypsaFlow(
            plant,
            plant.Values("p_min_pu", 0, -1, 1),
            plant.Values("p_max_pu", 1, -1, highest),
            scale
        );
        if (Snapshots.Zip(flow.Least, flow.Most, (least, most) => least - most).Max() > 0)
        {
            throw plant.Fault("p_min_pu", "It exceeds p_max_pu. Lower it.");
        }

        var set = plant.Values("p_set", double.NaN);
        if (Array.TrueForAll(set, double.IsNaN))
        {
            return flow;
        }

        if (plant.Table.Series.GetValueOrDefault("p_set")?.Values.ContainsKey(plant.Name) != true)
        {
            target.Case.Note(
                plant.Where,
                "These are held at their constant p_set, which PyPSA's optimisation ignored before version 1.2.3",
                plant.Name
            );
        }

        if (flow.IsCommittable || flow.IsExtendable)
        {
            return flow with { HasSetPoints = true };
        }

        var (lower, upper) = Snapshots.Pin(plant, "p_set", plant.Number("p_nom", 0, least: 0), flow.Least, flow.Most);
        return flow with { Least = lower, Most = upper };
    }
}

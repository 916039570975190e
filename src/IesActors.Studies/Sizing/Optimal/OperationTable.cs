using IesActors.Model.Dispatching;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>The dispatch and prices of an optimal sizing's own program, with a row for each step.</summary>
internal sealed class OperationTable(WindowBuilder window, double[] values, double[] duals)
{
    private const string File = "operation.csv";

    // The table travels whole.
    private const int MostCells = 4_000_000;

    private readonly OrderedDictionary<string, double[]> _columns = [];
    private readonly string[] _buses = [.. window.Case.Power.Network.Buses.Select(bus => bus.Name)];

    private Case Case => window.Case;

    public void AddTo(Summary summary)
    {
        foreach (var step in window.Periods)
        {
            AddAssets(step);
            AddPower(step);
            AddGasAndPlaces(step);
            foreach (var (name, store) in window.Stores)
            {
                Add($"stores.{name}.{store.Storage.Good.Level}", step, store.LevelBefore(step.Index + 1, values));
            }

            if ((long)_columns.Count * window.StepCount > MostCells)
            {
                summary.Warnings.Add(
                    $"{File} is left out, since it would hold over {MostCells:N0} numbers. Simulate best.yaml for a dispatch."
                );
                return;
            }
        }

        TableRow RowOf(int step) =>
            new([Case.Horizon.Describe(step)], [.. _columns.Values.Select(column => column[step])]);

        summary.Tables.Add(
            new(File, ["time", .. _columns.Keys], [.. Enumerable.Range(0, window.StepCount).Select(RowOf)])
        );
    }

    private void Add(string column, StepModel step, double value)
    {
        if (!_columns.TryGetValue(column, out var series))
        {
            _columns[column] = series = new double[window.StepCount];
        }

        series[step.Index] += value;
    }

    // An asset's terms in a balance are what it gives there.
    private void AddAssets(StepModel step)
    {
        var balances = new Dictionary<int, string>();
        foreach (var (bus, name) in _buses.Index())
        {
            balances[step.Bus(bus).Row] = $"{name}.power_mw";
        }

        foreach (var (node, settings) in Case.Gas.Nodes.Index())
        {
            balances[step.Node(node).Row] = $"{settings.Name}.gas_m3_h";
        }

        foreach (var place in Case.Places)
        {
            balances[step.Places[place.Name].Row] = $"{place.Name}.flow_mw";
        }

        foreach (var (asset, terms) in Case.Assets.Zip(step.Assets))
        {
            if (terms.FixedPower - terms.PowerDemand is not 0 and var power)
            {
                Add($"assets.{asset.Name}.{asset.AtBus}.power_mw", step, power);
            }

            if (terms.FixedGas - terms.GasDemand is not 0 and var gas)
            {
                Add($"assets.{asset.Name}.{asset.AtNode}.gas_m3_h", step, gas);
            }

            foreach (var entry in window.Program.Entries[terms.Entries])
            {
                if (balances.TryGetValue(entry.Row, out var balance))
                {
                    Add($"assets.{asset.Name}.{balance}", step, entry.Value * values[entry.Column]);
                }
            }
        }
    }

    private void AddPower(StepModel step)
    {
        foreach (var (bus, name) in _buses.Index())
        {
            Add($"buses.{name}.price_per_mwh", step, duals[step.Bus(bus).Row] / step.Hours);
            if (!step.Lines.ShortageColumns(bus).Start.Equals(step.Lines.ShortageColumns(bus).End))
            {
                Add($"buses.{name}.unserved_mw", step, step.Lines.Shortage(bus, values));
            }
        }

        foreach (var (index, branch) in Case.Power.Network.Branches.Index())
        {
            Add($"lines.{branch.Name}.flow_mw", step, values[step.Lines.DcLineColumn(index)]);
        }

        foreach (var (index, link) in Case.Power.Settings.Links.Index())
        {
            Add($"links.{link.Name}.flow_mw", step, values[step.Lines.LinkColumn(index)]);
        }
    }

    private void AddGasAndPlaces(StepModel step)
    {
        foreach (var (node, settings) in Case.Gas.Nodes.Index())
        {
            Add($"nodes.{settings.Name}.price_per_m3", step, duals[step.Node(node).Row] / step.Hours);
        }

        foreach (var (index, place) in Case.Places.Index())
        {
            var reading = step.Places.Read(index, values, duals);
            Add($"places.{place.Name}.price_per_mwh", step, reading.Price);
            Add($"places.{place.Name}.demand_mw", step, reading.Demand);
            Add($"places.{place.Name}.shortage_mw", step, reading.Shortage);
        }
    }
}

namespace IesActors.Model.Formulating;

/// <summary>What all models of a gas network share.</summary>
internal static class GasTransport
{
    /// <summary>Returns the column of a node's unserved demand, or -1. Gas for power plants is no demand, so it never counts.</summary>
    public static int AddShortage(PeriodModel model, int node)
    {
        if (model.NodeDemand[node] is not { } demand || model.Case.Gas.Settings.ShortageCost is not { } cost)
        {
            return -1;
        }

        var shortage = model.Gas("shortage", upTo: demand, price: model[cost], kind: CostKind.GasShortage);
        model.Inject(model.Node(node), shortage);
        model.Blending?.AddTaken(model.Node(node), -shortage);
        return shortage.Column;
    }
}

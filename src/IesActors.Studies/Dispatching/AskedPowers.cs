using IesActors.Model.Dispatching;
using IesActors.Model.Formulating;

namespace IesActors.Studies.Dispatching;

/// <summary>Holds assets to the set points that a program gives for a window's first step, as far as any dispatch can.</summary>
internal static class AskedPowers
{
    // As a multiple of the window's highest price: dearer than any dispatch, and cheaper than breaking any limit.
    private const double Weight = 5;

    /// <summary>The set points are by actor.</summary>
    public static void AddTo(WindowBuilder window, double?[] setPoints)
    {
        var step = window.Periods[0];
        foreach (var (index, asset) in window.Case.Assets.Index())
        {
            if (asset.ActorCount == 0 || setPoints[window.Case.Roster.FirstSlots[index]] is not { } asked)
            {
                continue;
            }

            var at = asset.MainTerminal!.Value;
            var isGas = at.Kind == Model.Carriers.TerminalKind.Node;
            var terms = step.Assets[index];
            var given = isGas ? terms.FixedGas - terms.GasDemand : terms.FixedPower - terms.PowerDemand;
            var flows = step.TermsAt(at.BalanceIn(step), 1, terms.Entries);
            if (flows.Count > 0)
            {
                var row = window.Program.AddRow(asked - given, asked - given, [.. flows]);
                var price = Weight * window.Ceiling * step.Hours * (isGas ? PlanScales.GasEnergy : 1);
                CostedProgram.Soften(window.Program, row, price, isGas ? window.Scales.Gas : window.Scales.Power);
            }
        }
    }
}

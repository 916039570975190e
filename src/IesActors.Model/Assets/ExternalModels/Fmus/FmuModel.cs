using System.Runtime.InteropServices;
using IesActors.FmuHost;

namespace IesActors.Model.Assets.ExternalModels.Fmus;

/// <summary>Steps an FMU in a host process, so that its native code can take nothing else down.</summary>
/// <remarks>
/// An FMU that hears its outcome can take a step only once that is settled, so it offers from its state at the step's start. One
/// that does not takes the step first, and offers its means over it.
/// </remarks>
internal sealed class FmuModel(FmuAsset asset, StepHorizon horizon) : IModel
{
    private const string Unpacked = "fmu";

    private readonly FmuWiring _wiring = asset.Wiring;
    private double[] _last = [];
    private double[] _means = [];

    public ModelProcess Start()
    {
        var library = asset.Archive.Description.Library;
        if (!asset.Archive.Names.Contains(library))
        {
            throw new ModelException(
                $"The FMU has no {library}, which is its code for this machine. Export it for this platform."
            );
        }

        return ModelProcess.Start(asset.Patience, Prepare);
    }

    public async ValueTask<ModelAnswer> Exchange(ModelProcess process, int step, bool isLast, ModelOutcome outcome)
    {
        if (step < 0)
        {
            await Ask(process, "start", StartOrder(Path.Combine(process.Folder, Unpacked))).ConfigureAwait(false);
        }
        else if (_wiring.HearsOutcome)
        {
            await Ask(process, "step", StepOrder(step, outcome)).ConfigureAwait(false);
        }

        var recorded = _last[..asset.Recorded.Length];
        if (isLast)
        {
            return new(recorded, default);
        }

        if (!_wiring.HearsOutcome)
        {
            try
            {
                await Ask(process, "step", StepOrder(step + 1, default)).ConfigureAwait(false);
            }
            catch (ModelException error)
            {
                throw new ModelException(error.Message) { IsOfNextStep = true };
            }
        }

        // Gas is an amount, of which none may be made up. So it follows a step behind, from zero, if it has to wait for the outcome.
        var next = step + 1;
        var state = _wiring.HearsOutcome ? _last : _means;
        return new(
            recorded,
            new(
                _wiring.Least(next, state),
                _wiring.Most(next, state),
                _wiring.Price(next, state),
                _wiring.Gas(next, _means)
            )
        );
    }

    private static Variable PortOf(FmuVariable variable) => new(variable.Name, variable.Reference, variable.Type);

    // The host is a library beside this one. A package carries no settings for its runtime, so they are written here.
    private string[] Prepare(string folder)
    {
        asset.Archive.Unpack(Path.Combine(folder, Unpacked));
        var settings = Path.Combine(folder, "host.runtimeconfig.json");
        File.WriteAllText(
            settings,
            $$"""
            {"runtimeOptions": {
              "framework": {"name": "Microsoft.NETCore.App", "version": "{{Environment.Version.ToString(2)}}.0"},
              "configProperties": {"System.Globalization.Invariant": true, "System.GC.Concurrent": false}
            } }
            """
        );
        var host = typeof(StartOrder).Assembly.Location;
        var root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        return
        [
            Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"),
            "exec",
            "--runtimeconfig",
            settings,
            host,
        ];
    }

    private StartOrder StartOrder(string folder)
    {
        var description = asset.Archive.Description;
        return new(
            description.Version,
            folder,
            description.Library,
            description.Token,
            asset.Name,
            3600 * horizon.TotalHours,
            [
                .. _wiring.Parameters.Select(parameter => new Setting(
                    PortOf(parameter.Variable),
                    parameter.Value as double? ?? 0,
                    parameter.Value as string
                )),
            ],
            [.. _wiring.Inputs.Select(input => PortOf(input.Variable))],
            [.. _wiring.Inputs.Take(_wiring.SeriesInputs).Select(input => input.Value(0, default))],
            [.. _wiring.Read.Select(PortOf)]
        );
    }

    private StepOrder StepOrder(int step, ModelOutcome outcome)
    {
        var count = asset.StepsIn(horizon.StepHours);
        var seconds = horizon.Step.TotalSeconds / count;
        return new((long)step * count, count, seconds, [.. _wiring.Inputs.Select(input => input.Value(step, outcome))]);
    }

    private async ValueTask Ask(ModelProcess process, string type, IOrder order)
    {
        using var answer = await process.Ask(type, order.Write).ConfigureAwait(false);
        _last = Messages.Numbers(answer.RootElement, "last");
        _means = Messages.Numbers(answer.RootElement, "means");
    }
}

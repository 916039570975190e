using System.Collections.Concurrent;
using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using IesActors.Model.Planning;
using IesActors.Model.Stepping;

namespace IesActors.Library.Extending;

/// <summary>Stands in the engine for an asset of a <see cref="CustomAsset"/> type.</summary>
internal sealed class RegisteredAsset : BusAsset
{
    private AssetKeys _keys = null!;
    private CustomAsset _untouched = null!;

    public static ConcurrentDictionary<string, Func<AssetKeys, CustomAsset>> Factories { get; } = [];

    [Key("The gas node it draws from.", Names = "node")]
    public string? Node { get; init; }

    public override bool ReadsOtherKeys => true;

    public override string? AtNode => Node;

    public override bool Generates => _untouched.Generates;

    // A prefix keeps a type from taking the name of another table.
    public override string Table => $"custom_{Type}";

    public override IReadOnlyList<string> Columns => ["power_mw", "gas_draw_m3_h"];

    public override Actor CreateActor(Case system) =>
        new RegisteredActor(this, Factories[Type](_keys), system.StepHours);

    public override Controller CreateController(Seat seat) => new RegisteredController(seat);

    public override ScheduleReader? AddToWindow(DispatchWindow window, Offer offer)
    {
        for (var t = 0; t < window.Steps; t++)
        {
            var expected = _untouched.IsStateless ? OfferOf(_untouched, window.First + t) : offer;
            window.Program.PutConstant(DispatchWindow.Balance(t), Math.Clamp(0, expected.Low, expected.High));
        }

        return null;
    }

    public override void PlanBlock(BlockBuilder block)
    {
        var offer = OfferOf(_untouched, block.Period);
        var load = Math.Max(0, -offer.High);
        block.PowerDemand(Bus, load);
        var column = block.Power(block.BusRow(Bus), 1, offer.Low + load, offer.High + load, offer.Price);
        if (Node is not null)
        {
            block.GasDemand(Node, offer.Target);
        }

        if (block.WantsReadings)
        {
            block.Report(Table, ["asset"], [Name], [.. Columns], solution =>
                [solution.Values[column] - load, offer.Target]
            );
        }
    }

    /// <summary>Target is its draw of gas.</summary>
    public Offer OfferOf(CustomAsset asset, int period) =>
        asset.Offer(period) is var (least, most, price, gas)
        && double.IsFinite(least + most + price + gas)
        && least <= most
        && gas >= 0
        && (gas == 0 || Node is not null)
            ? new()
            {
                Low = least,
                High = most,
                Price = price,
                Target = gas,
            }
            : throw new InputException(
                Where(),
                $"{Path}: The offer for period {period + 1} must be finite, with the least power below the most, and draw gas only from a 'node'. Correct its keys or its type."
            );

    protected override void CheckKeys(Binder binder)
    {
        _untouched = Factories[Type](_keys = new AssetKeys(this, binder));
        _keys.Close();
        var known = KeyInfo.Of(GetType()).Select(key => key.Name).Concat(_keys.Names).ToList();
        foreach (var entry in Source.Entries.Where(entry => !known.Contains(entry.Key)))
        {
            binder.Problems.Add(
                entry.Where,
                $"{Path}: Unknown key {Spelling.Quote(entry.Key)}. {Spelling.Suggest(entry.Key, known)}"
            );
        }

        if (binder.Horizon is StageHorizon && !_untouched.IsStateless)
        {
            Reject(
                binder.Problems,
                "type",
                "A plan can use a registered type only if it is stateless. Leave the asset out of the plan."
            );
        }
    }
}

using IesActors.Model.Assets;
using IesActors.Model.Assets.OtherRenewables;
using IesActors.Model.Assets.Renewables;

[assembly: AssetType("renewable", typeof(OtherRenewable), Order = 45, Headlines = ["generated_mwh"])]

namespace IesActors.Model.Assets.OtherRenewables;

/// <summary>Free power that follows a series and is neither wind nor sun, such as that of a run-of-river plant.</summary>
internal sealed class OtherRenewable : RenewableFarm
{
    public override string Label => "other renewables";

    protected override void CheckKeys(Binder binder) =>
        SetPotentialFromSeries(binder, "a source without a 'capacity_factor'");
}

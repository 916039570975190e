using Orleans.Runtime.Placement;

namespace IesActors.Grains.Hosting;

/// <summary>Lets a coordinator choose the silos of the grains it starts.</summary>
internal sealed class Placement(ILocalSiloDetails silo, IClusterMembershipService membership)
{
    public SiloAddress Local => silo.SiloAddress;

    /// <summary>Makes a grain's first call with a placement hint. The hint ends with the call, since this method is async.</summary>
    public static async Task<T> On<T>(SiloAddress target, Func<Task<T>> firstCall)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, target);
        return await firstCall();
    }

    public SiloAddress[] ActiveSilos() =>
        [
            .. membership
                .CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active)
                .Select(member => member.SiloAddress)
                .Append(Local)
                .Distinct()
                .Order(),
        ];
}

using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Tests.Planning;

public class ArgentinaTests
{
    [Fact]
    public void ArgentinaIsCalibratedToThePapersTable3()
    {
        var system = CaseSource.Open(Places.Example("argentina")).Load(Study.Plan);
        var plan = Planner.RunLocally(system, new(), TestContext.Current.CancellationToken).Summary;
        double Sum(string key, params string[] names) => names.Sum(name => plan[$"assets.{name}.{key}"]);
        double Energy(string type, string key) =>
            Sum(key, [.. system.Assets.Where(asset => asset.Type == type).Select(asset => asset.Name)]);
        Assert.InRange(plan["gap"], 0, 0.01);
        Near.Equal(
            [46_777e3, 76_735e3, 34_975e6, 5_908e6, 3_019e6],
            [
                Energy("hydro", "output_mwh"),
                Energy("gas_plant", "on_gas_mwh"),
                Sum("supply_m3", "neuquen", "austral", "northwest"),
                Sum("supply_m3", "bolivia"),
                Sum("supply_m3", "lng_escobar", "lng_bahia_blanca"),
            ],
            0.1
        );
    }

    // Every lake must end at its initial volume, which an operator who keeps all water would manage in any weather.
    [Fact]
    public void EvenAnUntrainedPolicyMissesNoFinalVolume()
    {
        var options = new PlanOptions
        {
            Sddp = new() { MostIterations = 1, Scenarios = 40 },
        };
        var result = Sddp.RunLocally(CaseSource.Open(Places.Example("argentina")), options);
        Assert.Equal(0, result.Summary["breach_probability"]);
    }
}

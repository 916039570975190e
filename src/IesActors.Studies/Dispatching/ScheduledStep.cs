using System.Numerics;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Model.Carriers;
using IesActors.Model.Dispatching;
using IesActors.Model.Grids;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;
using IesActors.Studies.Carriers;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching;

/// <summary>Carries out one step of a schedule: it tells each actor its dispatch, and solves the exact flows of both networks for it.</summary>
internal sealed class ScheduledStep : ISettledStep, IEnergyWorth
{
    // As a share of the system's demand. More than this left over by the exact flows would be a fault of the schedule.
    private const double MostUnbalanced = 1e-4;

    private readonly WindowContext _context;
    private readonly BySwitches<PowerFlow> _powerFlows;
    private readonly BySwitches<ScheduledGasFlow> _gasFlows;

    [NotSaved]
    private StepModel _step = null!;

    [NotSaved]
    private WindowSolver _solved = null!;
    private StepBalance _balance;

    public ScheduledStep(WindowContext context, Dispatch[] dispatch)
    {
        _context = context;
        _powerFlows = new(Case.Power.Switches, CreatePowerFlow);
        _gasFlows = new(Case.Gas.Switches, step => new(Case, step, context.Linepack));
        Reserves = new ReserveLedger(context.Case);
        Places = new PlaceLedger(context.Case);
        Outages = context.Case.Dispatch.IsSecure ? new OutageLedger(context.Case) : null;
        Clearing = new MarketClearing(context.Case, context.Offers, dispatch);
        Injection = new Complex[Case.Power.Network.Buses.Length];
        LinkFlows = new double[Case.Power.Settings.Links.Count];
    }

    public MarketClearing Clearing { get; }

    public ReserveLedger Reserves { get; }

    public PlaceLedger Places { get; }

    public OutageLedger? Outages { get; }

    public double[]? LoadsAfterOutage => Outages?.Loads;

    public PowerFlow PowerFlow { get; private set; } = null!;

    public Complex[] Injection { get; }

    [field: NotSaved]
    public GasFlow? GasFlow { get; private set; }

    public double[] LinkFlows { get; }

    public StepBalance Balance => _balance;

    public IEnergyWorth Worth => this;

    public int Iterations => Math.Max(PowerFlow.Iterations, GasFlow?.Iterations ?? 0);

    public string? Reason { get; private set; }

    private Case Case => _context.Case;

    private double[] Values => _solved.Values;

    public double OfPower(int bus) => _solved.Duals[_step.Bus(bus).Row] / _step.Hours;

    public double OfGas(int node) => _solved.Duals[_step.Node(node).Row] / _step.Hours;

    public double PowerPrice(int bus) => OfPower(bus);

    public double GasPrice(int node) => OfGas(node);

    public double OfPlace(int place) => Places.Price(place);

    public void WritePrices(Span<double> prices) => PriceTables.Write(_step, _solved, Outages, Places.Write(prices));

    /// <summary>The reason is why the schedule breaks limits in this step, if it does.</summary>
    public void Settle(StepModel step, WindowSolver solved, string? reason)
    {
        _step = step;
        _solved = solved;
        _balance = new() { ReserveShortfallCost = Reserves.Add(step, solved) };
        Reason = reason;
        Clearing.Step = step.First;
        Array.Clear(Clearing.Dispatch);
        for (var asset = 0; asset < Case.Assets.Count; asset++)
        {
            if (!_context.IsIdle[asset])
            {
                var controller = Clearing.Controllers[asset];
                new AssetSchedule(step, asset, Values).Write(DispatchOf(asset), controller.Bus, controller.Node);
            }
        }

        Places.Add(step, Values, solved.Duals, Clearing.Dispatch, ref _balance);
        SolvePower();
        Outages?.Add(PowerFlow);
        if (Case.Gas.Nodes.Count > 0)
        {
            SolveGas();
        }
    }

    private Span<Dispatch> DispatchOf(int participant) =>
        Clearing.Dispatch.AsSpan(Clearing.Controllers[participant].Slot, Case.Participants[participant].ActorCount);

    private PowerFlow CreatePowerFlow(int step)
    {
        var network = Case.Power.At(step, Case.Assets).Network;
        return Case.Power.Settings.Model == FlowModel.Dc
            ? new DcPowerFlow(network)
            : new AcPowerFlow(network, ReactiveLimits.Ignored);
    }

    private void SolvePower()
    {
        PowerFlow = _powerFlows.At(_step.First);
        var network = PowerFlow.Network;
        Array.Clear(Injection);
        foreach (var controller in Clearing.Controllers)
        {
            if (controller.Bus >= 0)
            {
                Injection[controller.Bus] += new Complex(controller.Dispatch.Power, controller.Dispatch.Reactive);
            }
        }

        foreach (var (bus, power) in Places.FurtherFlows(TerminalKind.Bus))
        {
            Injection[Case.Power.IndexOf(bus)] += power;
        }

        for (var link = 0; link < LinkFlows.Length; link++)
        {
            LinkFlows[link] = Values[_step.Lines.LinkColumn(link)];
        }

        _balance.LinkCost = PowerLinks.Inject(Case, _step.First, LinkFlows, Injection);
        for (var bus = 0; bus < Injection.Length; bus++)
        {
            var idleDraw = _step.Lines.UnservedIdleDraw(bus, Values);
            Injection[bus] += idleDraw;
            _balance.Unserved += _step.Lines.Shortage(bus, Values) + idleDraw;
            _balance.PowerShortageCost += idleDraw * (Case.Power.Settings.ShortageCost?[_step.First] ?? 0);
            _balance.PowerShortageCost += _step.Lines.ShortageCost(bus, Values) / _step.Hours;
            if (_step.Lines.Ac is { } ac && network.Buses[bus].Role != BusRole.Dead)
            {
                FollowAc(ac, bus);
            }
        }

        PowerFlow.Solve(Injection);
        _balance.Losses = PowerFlow.BranchLosses();
        _balance.Shunts = PowerFlow.ShuntDraw();
        foreach (var reference in network.ReferenceOf)
        {
            if (reference >= 0)
            {
                RequireBalance(
                    PowerFlow.Balancing[reference].Real,
                    100 * _step.Scales.Power,
                    "MW at bus",
                    network.Buses[reference].Name
                );
            }
        }
    }

    // Newton's method starts from the schedule, and so only has to confirm it.
    private void FollowAc(AcTerms ac, int bus)
    {
        ((AcPowerFlow)PowerFlow).HeldVoltage[bus] = ac.Voltage(bus, Values);
        PowerFlow.Voltage[bus] = ac.Voltage(bus, Values);
        PowerFlow.Angle[bus] = ac.Angle(bus, Values);
    }

    private void SolveGas()
    {
        var gas = Case.Gas.At(_step.First);

        // The first step is steady, so its pipes' gas gives them no pressure level.
        var scheduled = _step.First == 0 ? new(Case, 0, _context.Linepack) : _gasFlows.At(_step.First);
        var flow = scheduled.Flow;
        GasFlow = flow;
        Array.Clear(flow.Supply);
        Array.Clear(flow.Demand);
        for (var asset = 0; asset < Case.Assets.Count; asset++)
        {
            var node = Clearing.Controllers[asset].Node;
            foreach (ref var dispatch in node >= 0 ? DispatchOf(asset) : [])
            {
                (dispatch.Gas > 0 ? flow.Supply : flow.Demand)[node] += Math.Abs(dispatch.Gas);
            }
        }

        foreach (var (node, rate) in Places.FurtherFlows(TerminalKind.Node))
        {
            (rate > 0 ? flow.Supply : flow.Demand)[gas.IndexOf(node)] += Math.Abs(rate);
        }

        for (var node = 0; node < gas.Nodes.Count; node++)
        {
            flow.Demand[node] += _step.Pipes.Vented(node, Values);
        }

        scheduled.Solve(_step, Values);
        for (var link = 0; link < gas.Links.Length; link++)
        {
            _balance.Fuel += flow.Fuel(link);
        }

        for (var node = 0; node < gas.Nodes.Count; node++)
        {
            ReportNode(flow, node);
        }

        _balance.GasShortageCost = _balance.GasShortage * (gas.Settings.ShortageCost?[_step.First] ?? 0);
    }

    private void ReportNode(GasFlow flow, int node)
    {
        var dispatch = new PipelineNodeDispatch(
            Pressure: flow.Pressure(node),
            Balancing: flow.Balancing(node),
            Shortage: _step.Pipes.Shortage(node, Values),
            Vented: _step.Pipes.Vented(node, Values)
        );
        DispatchOf(Case.Assets.Count + node)[0].Detail<PipelineNodeDispatch>() = dispatch;
        _balance.GasBalancing += dispatch.Balancing;
        _balance.Vented += dispatch.Vented;
        _balance.GasShortage += dispatch.Shortage;
        var mayBalance = Case.GasTrades[Case.Gas.Network.IslandOf[node]].HeldNodeSupplies;
        var scale = (100 * _step.Scales.Gas) + (0.01 * (_context.Linepack?.Turnover ?? 0));
        RequireBalance(
            (mayBalance ? 0 : dispatch.Balancing) + flow.Shortage[node] - flow.Refused[node],
            scale,
            "m3/h at node",
            Case.Gas.Nodes[node].Name
        );
    }

    private static void RequireBalance(double left, double scale, string unitAtKind, string place)
    {
        if (!(Math.Abs(left) <= MostUnbalanced * scale))
        {
            throw new NoSolutionException(
                $"The exact flow differs from the schedule by {left:G4} {unitAtKind} {place}. The network is probably at the edge of what it can carry."
            );
        }
    }
}

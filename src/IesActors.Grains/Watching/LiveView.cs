using System.Net;
using IesActors.Input.Binding;
using IesActors.Reports;
using IesActors.Reports.Sections;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace IesActors.Grains.Watching;

/// <summary>A page of the runs and silos, the Orleans dashboard behind the same guard, and /health for probes.</summary>
internal static class LiveView
{
    private const int MostRuns = 20;
    private const string TokenCookie = "ies-watch";

    public static IHost Build(WatchAddress address, Action<IHostApplicationBuilder> configure)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(address.EndPoint));
        builder.Services.AddRoutingCore();
        configure(builder);

        var app = builder.Build();
        app.Use(
            (context, next) =>
                Admits(context, address)
                    ? next(context)
                    : Results
                        .Text("Open this page with ?token=TOKEN, or at its loopback address.", statusCode: 403)
                        .ExecuteAsync(context)
        );
        app.MapGet("/", () => Results.Content(WebPage.Build("live.js"), "text/html"));
        app.MapGet("/state", async (IGrainFactory grains) => Results.Content(await State(grains), "application/json"));
        app.MapGet("/health", (HttpContext context) =>
            context.RequestServices.GetService<ISiloStatusOracle>()?.CurrentStatus is null or SiloStatus.Active
                ? Results.Text("ok")
                : Results.StatusCode(503)
        );
        app.MapOrleansDashboard("/dashboard");
        return app;
    }

    // Without a token, the Host header must name this machine, or a page from elsewhere could read the view through its own DNS name.
    private static bool Admits(HttpContext context, WatchAddress address)
    {
        var request = context.Request;
        if (address.Accepts(request.Query["token"]))
        {
            context.Response.Cookies.Append(
                TokenCookie,
                request.Query["token"]!,
                new() { HttpOnly = true, SameSite = SameSiteMode.Strict }
            );
            return true;
        }

        return request.Path == "/health"
            || (
                address.NeedsToken
                    ? address.Accepts(request.Cookies[TokenCookie])
                    : request.Host.Host == "localhost"
                        || (IPAddress.TryParse(request.Host.Host, out var host) && IPAddress.IsLoopback(host))
            );
    }

    private static async Task<string> State(IGrainFactory grains)
    {
        var listed = (await grains.GetGrain<IRunDirectory>(0).List())
            .Value.Reverse()
            .OrderByDescending(run => run.IsRunning)
            .Take(MostRuns);
        var runs = (await Task.WhenAll(listed.Select(run => grains.GetGrain<IRunGrain>(run.Id).Status())))
            .Select(status => status.Value)
            .OfType<RunStatus>();
        var management = grains.GetGrain<IManagementGrain>(0);
        SiloAddress[] silos = [.. (await management.GetHosts(onlyActive: true)).Keys.Order()];
        var load = await management.GetRuntimeStatistics(silos);
        return WebPage.ToJson(
            new
            {
                Runs = runs.Select(run => new
                {
                    run.Id,
                    Title = $"{KeyInfo.SnakeCase($"{run.Request.Kind}")}: {run.Request.Name}",
                    Done = Math.Clamp(run.Progress.Done, 0, 1),
                    Status = string.Join(
                        " · ",
                        new[]
                        {
                            run.Id,
                            KeyInfo.SnakeCase($"{run.State}"),
                            run.Blocked ?? run.Progress.Status,
                            run.TimeLeft(),
                            run.Message,
                        }.Where(part => part.Length > 0)
                    ),
                    Chart = ChartOf(run),
                }),
                Silos = new FigureTable(
                    ["silo", "CPU, %", "memory, MB", "grains"],
                    [
                        .. silos.Zip(load, (silo, now) =>
                            new[]
                            {
                                $"{silo.Endpoint}",
                                $"{now.EnvironmentStatistics.FilteredCpuUsagePercentage:F0}",
                                $"{now.EnvironmentStatistics.FilteredMemoryUsageBytes / 1e6:F0}",
                                $"{now.ActivationCount}",
                            }
                        ),
                    ]
                ),
            }
        );
    }

    private static Chart? ChartOf(RunStatus run) =>
        run.Progress switch
        {
            { Histogram: { } histogram } => ScenarioCharts.Distribution(run.Progress.Figure ?? "", histogram) with
            {
                Title = $"Scenarios of {run.Id}",
            },
            { Lower: { } lower, Upper: { } upper } => new(
                $"Bounds of {run.Id}",
                ChartKind.Line,
                "iteration",
                "$",
                [new("lower bound", lower), new("upper bound", upper)]
            )
            {
                X = [.. lower.Select((_, i) => i + 1.0)],
            },
            _ => null,
        };
}

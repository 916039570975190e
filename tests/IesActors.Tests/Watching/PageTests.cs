using System.Net;
using System.Text.Json.Nodes;
using IesActors.Grains.Hosting;
using IesActors.Grains.Watching;
using Microsoft.Playwright;

namespace IesActors.Tests.Watching;

public sealed class PageTests : IDisposable
{
    private const string Markup = "</script><script>alert(1)</script>";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        "simulate two-towns",
        "Dispatch|Battery levels|Power-to-gas by source|Forecast against load|Gas pressures|Voltages|Networks"
    )]
    [InlineData("simulate wind-trucks", "Trucks|Cash flow of")]
    [InlineData("flow two-towns", "Voltages|Pressures|Networks")]
    [InlineData("plan three-bus", "Convergence|Costs|Reservoirs|Gas stores|Price of electricity|Price of gas|Networks")]
    [InlineData("plan three-bus --variants", "total_cost")]
    [InlineData("plan three-bus --scenarios 40", "Distribution of total_cost|Convergence of the mean|V3.volume_m3")]
    [InlineData(
        "plan three-bus --method sddp --iterations 30 --scenarios 40",
        "Convergence|Distribution of total_cost|V3.volume_m3"
    )]
    [InlineData("size wind-trucks --set size.iterations=2", "Objective over|Cash flow of|Sweep: distance")]
    public async Task EachReportOpensOfflineAndKeepsNamesAsText(string command, string charts)
    {
        var words = command.Split(' ');
        var (bus, node) = words[1] switch
        {
            "two-towns" => ("hill", "n1"),
            "three-bus" => ("B1", "N1"),
            _ => ("farm", null),
        };
        var asset = node is null
            ? $"{{type: battery, bus: {bus}, capacity: 1 MWh}}"
            : $"{{type: gas_plant, bus: {bus}, node: {node}, capacity: 1 MW, heat_rate: 250 m3/MWh}}";
        Child
            .Ies([
                words[0],
                Places.Example(words[1]),
                .. words[2..],
                "--set",
                $"name={Markup}",
                "--set",
                $"assets.{Markup}={asset}",
                "--out",
                _scratch["out"],
            ])
            .Exits(0);
        await Visit(new Uri(_scratch["out/report.html"]).AbsoluteUri, async page =>
        {
            Assert.Equal(Markup, await page.TextContentAsync("h1"));
            var titles = await page.Locator("section:has(canvas) h2").AllTextContentsAsync();
            Assert.All(charts.Split('|'), chart =>
                Assert.Contains(titles, title => title.StartsWith(chart, StringComparison.Ordinal))
            );
            foreach (var chart in await page.Locator(".chart").AllAsync())
            {
                await chart.HoverAsync();
            }
        });
    }

    [Fact]
    public async Task ReportsCanBeRebuiltAndCompared()
    {
        Child.Ies("simulate", Places.Example("wind-trucks"), "--out", _scratch["a"]).Exits(0);
        Child.Ies("simulate", Places.Example("wind-trucks"), "--variant", "tank", "--out", _scratch["b"]).Exits(0);
        File.Move(_scratch["a/report.html"], _scratch["first.html"]);
        Child.Ies("report", _scratch["a"]).Exits(0);
        Assert.Equal(File.ReadAllText(_scratch["first.html"]), File.ReadAllText(_scratch["a/report.html"]));
        Assert.Contains(
            "Move it",
            Child.Ies("report", Path.GetDirectoryName(_scratch.Write("a/report.html", "mine"))).Exits(2).Errors
        );

        Assert.Matches(
            " a +b\n",
            Child.Ies("compare", _scratch["a"], _scratch["b"], "--out", _scratch["both"]).Exits(0).Output
        );
        await Visit(new Uri(_scratch["both/report.html"]).AbsoluteUri, async page =>
            Assert.Contains("--variant tank", await page.TextContentAsync("main"))
        );
    }

    [Fact]
    public void ThinningALongRunKeepsItsPeaks()
    {
        var load = Cases.Values(
            "MW",
            Enumerable
                .Range(0, 20_000)
                .Select(step =>
                    step == 12_345 ? 99
                    : step == 777 ? -7
                    : 10 + Math.Sin(step)
                )
        );
        Child
            .Ies(
                "simulate",
                _scratch.Write(
                    "case.yaml",
                    Cases.Yaml(20_000, $"l: {{type: load, bus: b, demand: {load}}}\ng: {{type: grid, bus: b}}")
                ),
                "--out",
                _scratch["out"]
            )
            .Exits(0);
        var data = File.ReadLines(_scratch["out/report.html"])
            .Single(line => line.StartsWith("<script id=", StringComparison.Ordinal));
        var drawn = JsonNode
            .Parse(data[data.IndexOf('{')..data.LastIndexOf('<')])["charts"][0]["series"]
            .AsArray()[^1]["y"]
            .AsArray()
            .GetValues<double>()
            .ToList();
        Assert.Equal((-7, 99, true), (drawn.Min(), drawn.Max(), drawn.Count <= 3002));
    }

    [Fact]
    public async Task TheLiveViewShowsARunAndAsksForItsToken()
    {
        const string Token = "a-token-for-this-test";
        var root = $"http://127.0.0.1:{SiloHosts.FreePort()}/";
        using var run = Child.Ies(
            "plan",
            Places.Example("three-bus"),
            "--scenarios",
            "9000000",
            "--workers",
            "1",
            "--set",
            $"name={Markup}",
            "--watch-at",
            $"{new Uri(root).Port}",
            "--out",
            _scratch["out"],
            $"IES_WATCH_TOKEN={Token}"
        );
        run.WaitUntil(child => child.Errors.Contains("scenario ", StringComparison.Ordinal));
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        async Task<HttpStatusCode> Status(string path) =>
            (await http.GetAsync(new Uri(root + path), TestContext.Current.CancellationToken)).StatusCode;
        Assert.Equal(
            [HttpStatusCode.OK, HttpStatusCode.Forbidden, HttpStatusCode.Forbidden],
            [await Status("health"), await Status("state?token=wrong"), await Status("dashboard/")]
        );
        Assert.Equal(HttpStatusCode.OK, await Status($"dashboard/?token={Token}"));
        await Visit($"{root}?token={Token}", async page =>
        {
            await page.WaitForSelectorAsync("canvas");
            Assert.Matches(
                $"(?s)plan: </script>.*running.*left.*Silos.*127.0.0.1",
                await page.TextContentAsync("main")
            );
        });
        Assert.DoesNotContain(Token, run.Errors);
    }

    // The address is refused before anything listens on it.
    [Fact]
    public void AnOpenAddressNeedsAToken() =>
        Assert.Contains(
            "IES_WATCH_TOKEN",
            Assert.Throws<InputException>(() => WatchAddress.Parse("192.0.2.1:80", null)).Message
        );

    /// <summary>Fails on a console error, a dialog, or a request to anywhere but the page's own place.</summary>
    private static async Task Visit(string url, Func<IPage, Task> inspect)
    {
        var chromium = Places.Program("chromium");
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var (page, faults) = (
            await browser.NewPageAsync(),
            new System.Collections.Concurrent.ConcurrentQueue<string>()
        );
        page.Console += (_, message) => faults.Enqueue(message.Text);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Dialog += (_, dialog) => faults.Enqueue(dialog.Message);
        page.Request += (_, request) =>
            faults.Enqueue(
                request.Url.StartsWith(url[..(url.LastIndexOf('/') + 1)], StringComparison.Ordinal) ? "" : request.Url
            );
        await page.GotoAsync(url);
        await inspect(page);
        Assert.Equal("", string.Concat(faults));
    }
}

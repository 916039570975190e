using System.Text;
using Google.Protobuf;
using IesActors.Grains.Hosting;

namespace IesActors.Tests.Watching;

[Collection("Clusters")]
public sealed class TelemetryTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task OneTraceFollowsARunAcrossAClientAndTwoSilos()
    {
        await using var collector = new Collector();
        using var cluster = new RedisCluster(silos: 0);
        Child[] silos =
        [
            cluster.AddSilo(Exporting(collector, "one", grpc: true)),
            cluster.AddSilo(Exporting(collector, "two", grpc: false)),
        ];
        cluster
            .Ies([
                "plan",
                Places.Example("three-bus"),
                "--out",
                _scratch["out"],
                .. Exporting(collector, "client", grpc: false),
            ])
            .Exits(0);
        Array.ForEach(silos, silo => silo.Interrupt());
        Array.ForEach(silos, silo => silo.Exits(0, isServer: true));

        var spans = Spans(collector);
        Assert.Single(spans.Select(span => span.Trace).Distinct());
        Assert.Equal(
            ["one", "two"],
            spans.Where(span => span.Name == "stage solve").Select(span => span.Service).Distinct().Order()
        );
        Assert.Contains("ies plan > run > iteration > stage solve", Ancestries(spans));
        Assert.Contains(spans, span =>
            span.Name == "iteration" && span.Keys.IsSupersetOf(["ies.lower_bound", "ies.upper_bound", "ies.gap"])
        );

        string All(string signal) =>
            string.Concat(
                collector
                    .Received.Where(entry => entry.Signal == signal)
                    .Select(entry => Encoding.Latin1.GetString(entry.Message))
            );
        Assert.All(
            ["ies.run.progress", "ies.work.completed", "ies.solve.duration", "ies.solver.queue", "ies.silos.lost"],
            metric => Assert.Contains(metric, All("metrics"))
        );
        Assert.Contains("has ended: Done", All("logs"));
    }

    [Theory]
    [InlineData("ies simulate > run > step > network solve", "step", "--hosting", "grains")]
    [InlineData("ies simulate > run > scenario", "scenario", "--scenarios", "300")]
    public async Task StepsAndScenariosAreSampled(string ancestry, string sampled, string option, string value)
    {
        await using var collector = new Collector();
        Simulate("wind-trucks", [option, value, .. Exporting(collector, "client", grpc: true)]);
        var spans = Spans(collector);
        Assert.Contains(ancestry, Ancestries(spans));
        Assert.InRange(spans.Count(span => span.Name == sampled), 90, 100);
    }

    [Theory]
    [InlineData("TRACES LOGS", "metrics")]
    [InlineData("METRICS", "logs traces")]
    public async Task ASignalWhoseExporterIsNoneIsNotSent(string off, string sent)
    {
        await using var collector = new Collector();
        Simulate(
            "starter",
            [
                .. Exporting(collector, "client", grpc: false),
                .. off.Split(' ').Select(signal => $"OTEL_{signal}_EXPORTER=none"),
                "OTEL_METRIC_EXPORT_INTERVAL=100",
            ]
        );
        Assert.Equal(sent.Split(' '), collector.Received.Select(request => request.Signal).Distinct().Order());
    }

    [Fact]
    public async Task EachWindowOfADispatchHasASpan()
    {
        await using var collector = new Collector();
        Simulate("starter", Exporting(collector, "client", grpc: true));
        var spans = Spans(collector);
        Assert.Contains("ies simulate > run > window", Ancestries(spans));
        Assert.Equal(7, spans.Count(span => span.Name == "window"));
    }

    [Fact]
    public void AMissingCollectorDoesNotFailARun() =>
        Assert.DoesNotContain(
            "error",
            Child
                .Ies(
                    "simulate",
                    Places.Example("wind-trucks"),
                    "--out",
                    _scratch["out"],
                    $"OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:{SiloHosts.FreePort()}"
                )
                .Exits(0)
                .Errors
        );

    private void Simulate(string example, string[] options) =>
        Child.Ies(["simulate", Places.Example(example), "--out", _scratch["out"], .. options]).Exits(0);

    private static string[] Exporting(Collector collector, string service, bool grpc) =>
        [
            $"OTEL_EXPORTER_OTLP_ENDPOINT={collector.Endpoint(grpc)}",
            $"OTEL_EXPORTER_OTLP_PROTOCOL={(grpc ? "grpc" : "http/protobuf")}",
            $"OTEL_SERVICE_NAME={service}",
        ];

    // Looking a parent up fails if the trace is not connected.
    private static HashSet<string> Ancestries(List<Span> spans)
    {
        var byId = spans.ToDictionary(span => span.Id);
        string Ancestry(Span span) => span.Parent == "" ? span.Name : $"{Ancestry(byId[span.Parent])} > {span.Name}";
        return [.. spans.Select(Ancestry)];
    }

    // The field numbers are those of OTLP's trace.proto.
    private static List<Span> Spans(Collector collector) =>
        [
            .. from request in collector.Received
            where request.Signal == "traces"
            from resourceSpans in Fields(request.Message, 1)
            let service = Fields(Fields(resourceSpans, 1).Single(), 1)
                .Where(attribute => Text(attribute, 1) == "service.name")
                .Select(attribute => Text(Fields(attribute, 2).Single(), 1))
                .Single()
            from scope in Fields(resourceSpans, 2)
            from span in Fields(scope, 2)
            select new Span(
                service,
                Text(span, 1),
                Text(span, 2),
                Text(span, 4),
                Text(span, 5),
                [.. Fields(span, 9).Select(attribute => Text(attribute, 1))]
            ),
        ];

    private static string Text(byte[] message, int field) =>
        Encoding.Latin1.GetString(Fields(message, field).SingleOrDefault([]));

    private static IEnumerable<byte[]> Fields(byte[] message, int field)
    {
        using var input = new CodedInputStream(message);
        while (input.ReadTag() is not 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) == field)
            {
                yield return input.ReadBytes().ToByteArray();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private sealed record Span(
        string Service,
        string Trace,
        string Id,
        string Parent,
        string Name,
        HashSet<string> Keys
    );
}

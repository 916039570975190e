using IesActors.Tests.Support;

namespace IesActors.Benchmarks;

internal static class Tracing
{
    /// <summary>Runs with and without a collector take turns, and the quickest of each are compared.</summary>
    public static Task Overhead() =>
        Studies.WithYear(async study =>
        {
            await using var collector = new Collector();
            var (plain, traced) = (double.PositiveInfinity, double.PositiveInfinity);
            for (var i = 0; i < 4; i++)
            {
                plain = Math.Min(plain, (await Bench.Ies(study)).Seconds);
                traced = Math.Min(
                    traced,
                    (
                        await Bench.Ies(study, null, ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Endpoint(grpc: true)))
                    ).Seconds
                );
            }

            Bench.Show(
                "the year, without and with a collector",
                $"{plain:F2} and {traced:F2} s: {100 * ((traced / plain) - 1):+0.0;-0.0} %, {collector.Received.Count} messages"
            );
        });
}

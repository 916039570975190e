using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using IesActors.Input.Diagnostics;

namespace IesActors.Grains.Watching;

/// <summary>Where the live view listens, and the token that it asks for.</summary>
internal sealed class WatchAddress(IPEndPoint endPoint, string? token)
{
    private const int ShortestToken = 16;

    public IPEndPoint EndPoint { get; } = endPoint;

    public bool NeedsToken => token is not null;

    /// <summary>Adds the options to a command, and returns their reader.</summary>
    public static Func<ParseResult, WatchAddress?> AddOptions(Command command)
    {
        var watch = new Option<bool>("--watch") { Description = "Serves a live view on a free loopback port." };
        var at = new Option<string>("--watch-at")
        {
            Description = "Serves the live view here. Any address but loopback needs IES_WATCH_TOKEN.",
            HelpName = "[IP:]PORT",
        };
        command.Add(watch);
        command.Add(at);
        return arguments =>
            (arguments.GetValue(at) ?? (arguments.GetValue(watch) ? "0" : null)) is { } text
                ? Parse(text, Environment.GetEnvironmentVariable("IES_WATCH_TOKEN"))
                : null;
    }

    public static WatchAddress Parse(string text, string? token)
    {
        var where = new Location("--watch-at");
        if (!IPEndPoint.TryParse(text.All(char.IsAsciiDigit) ? $"127.0.0.1:{text}" : text, out var endPoint))
        {
            throw new InputException(where, "Write PORT or IP:PORT.");
        }

        return (token is null && IPAddress.IsLoopback(endPoint.Address)) || token?.Length >= ShortestToken
            ? new(new IPEndPoint(endPoint.Address, SiloHosts.FreePort(endPoint.Port, endPoint.Address)), token)
            : throw new InputException(
                where,
                $"A live view on {endPoint.Address} needs a token. Set IES_WATCH_TOKEN to at least {ShortestToken} characters."
            );
    }

    public bool Accepts(string? offered) =>
        token is not null
        && CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(token),
            Encoding.UTF8.GetBytes(offered ?? "")
        );

    public override string ToString() => $"http://{EndPoint}/{(NeedsToken ? "?token=..." : "")}";
}

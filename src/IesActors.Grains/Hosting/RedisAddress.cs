using IesActors.Input.Diagnostics;
using StackExchange.Redis;

namespace IesActors.Grains.Hosting;

internal static class RedisAddress
{
    /// <summary>Reads <c>redis://HOST:PORT</c> and checks that a server answers there.</summary>
    public static async Task<ConfigurationOptions> Reach(string address)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri) || uri is not { Scheme: "redis", Host.Length: > 0, UserInfo: "", PathAndQuery: "" or "/" })
        {
            throw new InputException(new Location("--cluster"), "Write the address as redis://HOST:PORT.");
        }

        var port = uri.IsDefaultPort ? 6379 : uri.Port;
        var options = new ConfigurationOptions { EndPoints = { { uri.DnsSafeHost, port } }, ConnectTimeout = 2000, ConnectRetry = 1 };
        try
        {
            await using var probe = await ConnectionMultiplexer.ConnectAsync(options);
            return options;
        }
        catch (RedisException)
        {
            throw new ClusterException($"No Redis server answers at {uri.Host}:{port}. Start it, or correct --cluster.");
        }
    }
}

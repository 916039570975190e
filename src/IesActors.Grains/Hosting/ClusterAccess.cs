using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IesActors.Input.Diagnostics;
using StackExchange.Redis;

namespace IesActors.Grains.Hosting;

/// <summary>How to reach a cluster: its Redis server, and the certificates for mutual TLS. Only <see cref="Address"/> is ever shown or stored.</summary>
internal sealed class ClusterAccess
{
    private readonly ConfigurationOptions _redis;
    private readonly X509Certificate2Collection _authorities = [];

    /// <summary>Passwords may also come from IES_REDIS_PASSWORD and IES_CERTIFICATE_PASSWORD, which keeps them out of the process list.</summary>
    public ClusterAccess(string address, string? certificate = null, string? authority = null)
    {
        if (
            !Uri.TryCreate(address, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "redis" or "rediss", Host.Length: > 0, PathAndQuery: "" or "/", Fragment: "" }
        )
        {
            throw new InputException(
                new Location("--cluster"),
                "Write the address as redis://HOST:PORT, or rediss://HOST:PORT for TLS. A password goes in IES_REDIS_PASSWORD."
            );
        }

        var (port, login) = (
            uri.IsDefaultPort ? 6379 : uri.Port,
            uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray()
        );
        Address =
            $"{uri.Scheme}://{(login is [{ Length: > 0 } user, _] ? Uri.EscapeDataString(user) + ":@" : "")}{uri.Host}:{port}";
        _redis = new ConfigurationOptions
        {
            EndPoints = { { uri.DnsSafeHost, port } },
            User = login is [{ Length: > 0 }, _] ? login[0] : null,
            Password = login[^1].Length > 0 ? login[^1] : Environment.GetEnvironmentVariable("IES_REDIS_PASSWORD"),
            Ssl = uri.Scheme == "rediss",
            ConnectTimeout = 2000,
            ConnectRetry = 1,
            BacklogPolicy = BacklogPolicy.FailFast,
            ReconnectRetryPolicy = new LinearRetry(500),
        };
        Certificate = ReadCertificates(certificate, authority);
        RequireValid(authority, _authorities);
        RequireValid(certificate, Certificate is null ? [] : [Certificate]);
        if (authority is not null)
        {
            _redis.CertificateValidation += (_, presented, _, errors) =>
                errors == SslPolicyErrors.None
                || (
                    errors == SslPolicyErrors.RemoteCertificateChainErrors
                    && presented is X509Certificate2 server
                    && Trusts(server)
                );
        }

        if (Certificate is { } own)
        {
            _redis.CertificateSelection += (_, _, _, _, _) => own;
        }
    }

    public string Address { get; }

    public X509Certificate2? Certificate { get; }

    public ConfigurationOptions Redis => _redis.Clone();

    /// <summary>A peer is trusted if the cluster's own authority signed its certificate. Its host name does not count, since silos go by address.</summary>
    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);
        return peer is not null && chain.Build(peer);
    }

    public void RequireSafe(IPAddress listenOn, bool insecure)
    {
        if (!IPAddress.IsLoopback(listenOn) && Certificate is null && !insecure)
        {
            throw new InputException(
                new Location("--address"),
                $"Anyone who reaches {listenOn} could use this silo. Give --certificate and --authority for mutual TLS, or accept that with --insecure."
            );
        }
    }

    public string NoAnswer => $"No Redis server answers at {Address}. Start it, or correct --cluster.";

    /// <exception cref="ClusterException">Redis does not answer, or refuses us.</exception>
    public async Task Probe()
    {
        try
        {
            await using var probe = await ConnectionMultiplexer.ConnectAsync(Redis);
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            throw new ClusterException(
                error is RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure }
                    ? $"The Redis server at {Address} refuses us. Check IES_REDIS_PASSWORD and, for TLS, --authority."
                    : NoAnswer
            );
        }
    }

    // An authority's file may hold an old certificate beside its successor, so one that is valid is enough.
    private static void RequireValid(string? path, X509Certificate2Collection certificates)
    {
        var now = DateTime.Now;
        if (path is null || certificates.Any(each => each.NotBefore <= now && now <= each.NotAfter))
        {
            return;
        }

        var latest = certificates.MaxBy(each => each.NotAfter)!;
        throw new InputException(
            new Location(path),
            latest.NotAfter < now
                ? $"This certificate expired on {latest.NotAfter.ToUniversalTime():yyyy-MM-dd HH:mm} UTC. Renew it."
                : $"This certificate is not valid before {latest.NotBefore.ToUniversalTime():yyyy-MM-dd HH:mm} UTC. Check this machine's clock."
        );
    }

    private static X509Certificate2 ReadPem(string path, string? password)
    {
        if (!File.ReadAllText(path).Contains("BEGIN ENCRYPTED PRIVATE KEY", StringComparison.Ordinal))
        {
            return X509Certificate2.CreateFromPemFile(path);
        }

        return password is null
            ? throw new CryptographicException("Its key is encrypted, so set IES_CERTIFICATE_PASSWORD.")
            : X509Certificate2.CreateFromEncryptedPemFile(path, password);
    }

    private X509Certificate2? ReadCertificates(string? certificate, string? authority)
    {
        if (certificate is not null && authority is null)
        {
            throw new InputException(
                new Location("--certificate"),
                "Also give --authority: the certificate that signed those of the cluster."
            );
        }

        var reading = authority;
        try
        {
            if (authority is not null)
            {
                _authorities.ImportFromPemFile(authority);
                _ = _authorities.Count > 0 ? 0 : throw new CryptographicException("It holds no certificate.");
            }

            reading = certificate;
            var password = Environment.GetEnvironmentVariable("IES_CERTIFICATE_PASSWORD");

            // Windows needs a key that came through PKCS #12.
            return certificate is null ? null
                : Path.GetExtension(certificate) is ".pfx" or ".p12"
                    ? X509CertificateLoader.LoadPkcs12FromFile(certificate, password)
                : X509CertificateLoader.LoadPkcs12(ReadPem(certificate, password).Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new Location(reading ?? ""),
                $"{error.Message} The authority is a PEM file; a certificate is a PEM file with its key, or a .pfx."
            );
        }
    }
}

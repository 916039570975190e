using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IesActors.Grains;
using IesActors.Grains.Hosting;

namespace IesActors.Tests.Commands;

[Collection("Clusters")]
public sealed class ClusterTests : IDisposable
{
    private static readonly string[] Short = ["simulate", Places.Example("two-towns"), "--set", "time.steps=96"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void RunsBelongToTheClusterAndShareIt()
    {
        using var cluster = new RedisCluster(silos: 2);
        var endless = cluster
            .Ies("plan", Places.Example("three-bus"), "--scenarios", "10000000", "--detach")
            .Exits(0)
            .Output.Trim();

        // The case's files are gone before a silo needs them, and the run gets its turn beside the endless one.
        var path = _scratch.Write("copy/case.yaml", File.ReadAllText(Places.Example("two-towns")));
        File.Copy(Path.Combine(Places.Repository, "examples/two-towns/synthetic.csv"), _scratch["copy/synthetic.csv"]);
        string[] study = ["size", path, "--set", "time.steps=48"];
        Child.Ies([.. study, "--out", _scratch["embedded"]]).Exits(0);
        var brief = cluster.Ies([.. study, "--detach"]).Exits(0).Output.Trim();
        Directory.Delete(_scratch["copy"], recursive: true);
        cluster.Ies("attach", brief, "--out", _scratch["attached"]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["attached"]);
        Assert.Matches($"(?s){endless}.*running.*{brief}.*done", cluster.Ies("status").Exits(0).Output);

        Assert.Contains("Cancel it first", cluster.Ies("delete", endless).Exits(2).Errors);
        cluster.Ies("cancel", endless).Exits(0);
        Assert.Equal(2, cluster.Ies("delete", "--older-than", "0s").Exits(0).Output.Split("Deleted").Length - 1);
        Assert.Contains("no such run", cluster.Ies("attach", brief).Exits(2).Errors);
        Assert.Contains(
            "diverged",
            cluster
                .Ies([
                    .. Short,
                    "--out",
                    _scratch["none"],
                    "--hosting",
                    "spread",
                    "--set",
                    "assets.north_town.demand=900 MW",
                ])
                .Exits(3)
                .Errors
        );
    }

    [Fact]
    public void TlsAndPasswordsLetInOnlyThoseWhoHaveThem()
    {
        const string Password = "a-password-for-this-test";
        var (authority, member, stranger) = (_scratch["ours.ca.pem"], Certify("ours"), Certify("theirs"));
        using var cluster = new RedisCluster(
            silos: 0,
            $"rediss://:{Password}@",
            "--requirepass",
            Password,
            "--port",
            "0",
            "--tls-port",
            "PORT",
            "--tls-cert-file",
            member,
            "--tls-key-file",
            member,
            "--tls-auth-clients",
            "no"
        );
        string[] tls = ["--authority", authority, "--certificate", member];
        Child[] silos = [cluster.AddSilo(tls), cluster.AddSilo(tls)];
        Assert.All(silos, silo => Assert.Equal(["0100007F"], silo.ListeningAddresses().Distinct()));

        Child[] clients =
        [
            cluster.Ies([.. Short, .. tls, "--hosting", "spread", "--out", _scratch["out"]]).Exits(0),
            cluster.Ies([.. Short, "--authority", authority, "--out", _scratch["bare"]]).Exits(1),
            cluster
                .Ies([.. Short, "--authority", authority, "--certificate", stranger, "--out", _scratch["stranger"]])
                .Exits(1),
            Child
                .Ies([
                    "status",
                    .. tls,
                    "--cluster",
                    cluster.Address.Replace(Password, "wrong", StringComparison.Ordinal),
                ])
                .Exits(1),
        ];
        Assert.All(clients[1..3], client => Assert.Contains("--certificate", client.Errors));
        Assert.Contains("IES_REDIS_PASSWORD", clients[3].Errors);
        var everything = clients
            .Concat(silos)
            .Select(process => process.Output + process.Errors)
            .Concat(Directory.GetFiles(_scratch["out"]).Select(File.ReadAllText));
        Assert.All(everything, text => Assert.DoesNotContain(Password, text));
    }

    // The guard is checked by itself, so that nothing listens on the address.
    [Fact]
    public void AnOpenAddressNeedsTlsOrConsent()
    {
        var (open, plain) = (IPAddress.Parse("192.0.2.1"), new ClusterAccess("redis://127.0.0.1"));
        Assert.Contains(
            "--insecure",
            Assert.Throws<InputException>(() => plain.RequireSafe(open, insecure: false)).Message
        );
        plain.RequireSafe(open, insecure: true);
        new ClusterAccess("redis://127.0.0.1", Certify("ours"), _scratch["ours.ca.pem"]).RequireSafe(
            open,
            insecure: false
        );
    }

    [Fact]
    public void AnExpiredCertificateIsRefusedWithItsDate()
    {
        var expiry = DateTimeOffset.UtcNow.AddMinutes(-10);
        var expired = Certify("ours", expiry);
        Assert.Contains(
            $"expired on {expiry:yyyy-MM-dd HH:mm} UTC",
            Assert
                .Throws<InputException>(() => new ClusterAccess("redis://127.0.0.1", expired, _scratch["ours.ca.pem"]))
                .Message
        );
    }

    [Fact]
    public void AnEncryptedKeyIsOpenedWithItsPassword()
    {
        var certificate = Certify("ours", password: "for-this-test");
        string[] status =
        [
            "status",
            "--cluster",
            $"redis://127.0.0.1:{SiloHosts.FreePort()}",
            "--certificate",
            certificate,
            "--authority",
            _scratch["ours.ca.pem"],
        ];
        Assert.Contains("set IES_CERTIFICATE_PASSWORD", Child.Ies(status).Exits(2).Errors);
        Assert.Contains(
            "No Redis server",
            Child.Ies([.. status, "IES_CERTIFICATE_PASSWORD=for-this-test"]).Exits(1).Errors
        );
    }

    [Fact]
    public void StateOfAnotherFormatIsRefused() =>
        Assert.Contains(
            "format 2",
            Assert.Throws<ClusterException>(() => new Stored<string> { Format = 2, Json = [] }.Open()).Message
        );

    [Fact]
    public void WhatIsMissingIsNamed()
    {
        using var cluster = new RedisCluster(silos: 0);
        Assert.Contains("ies-silo --cluster", cluster.Ies([.. Short, "--out", _scratch["out"]]).Exits(1).Errors);
        cluster.StopRedis();
        Assert.Contains("No Redis server", Child.Silo("--cluster", cluster.Address).Exits(1).Errors);
    }

    /// <summary>Makes an authority, and returns a certificate for loopback that it signed.</summary>
    private string Certify(string name, DateTimeOffset? expiry = null, string password = null)
    {
        using RSA authorityKey = RSA.Create(2048),
            key = RSA.Create(2048);
        var root = new CertificateRequest(
            $"CN={name} authority",
            authorityKey,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        );
        root.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        using var authority = root.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(2)
        );
        var (request, names) = (
            new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1),
            new SubjectAlternativeNameBuilder()
        );
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var member = request.Create(
            authority,
            DateTimeOffset.UtcNow.AddHours(-1),
            expiry ?? DateTimeOffset.UtcNow.AddDays(1),
            [1]
        );
        _scratch.Write($"{name}.ca.pem", authority.ExportCertificatePem());
        var keyText = password is null
            ? key.ExportPkcs8PrivateKeyPem()
            : key.ExportEncryptedPkcs8PrivateKeyPem(
                password,
                new(PbeEncryptionAlgorithm.Aes256Cbc, HashAlgorithmName.SHA256, 2048)
            );
        return _scratch.Write($"{name}.pem", $"{member.ExportCertificatePem()}\n{keyText}\n");
    }
}

using System.CommandLine;

namespace IesActors.Grains.Hosting;

/// <summary>The options with which both commands reach a cluster.</summary>
internal sealed class ClusterOptionSet
{
    private readonly Option<string> _certificate = new("--certificate")
    {
        Description = "For mutual TLS: this process's certificate with its key, as PEM or .pfx.",
        HelpName = "FILE",
    };
    private readonly Option<string> _authority = new("--authority")
    {
        Description = "For TLS: the PEM certificate that signed those of the cluster.",
        HelpName = "FILE",
    };
    private readonly Option<string> _cluster;

    public ClusterOptionSet(Command command, bool required)
    {
        _cluster = new("--cluster")
        {
            Description = "The cluster's Redis server." + (required ? "" : " Without it, this process does the work."),
            HelpName = "redis://HOST:PORT",
            Required = required,
        };
        command.Add(_cluster);
        command.Add(_certificate);
        command.Add(_authority);
    }

    public static Option<int?> Workers(string description) =>
        new("--workers")
        {
            Description = description,
            HelpName = "N",
            Validators =
            {
                result =>
                    Require(
                        result,
                        result.Tokens is [{ Value: var text }]
                            && int.TryParse(text, out var count)
                            && count is >= 1 and <= 4096,
                        "a whole number from 1 to 4096"
                    ),
            },
        };

    public static void Require(System.CommandLine.Parsing.OptionResult result, bool holds, string expected)
    {
        if (!holds)
        {
            result.AddError($"{result.Option.Name} must be {expected}.");
        }
    }

    public ClusterAccess? Read(ParseResult arguments, string? defaultAddress = null) =>
        (arguments.GetValue(_cluster) ?? defaultAddress) is { } address
            ? new(address, arguments.GetValue(_certificate), arguments.GetValue(_authority))
            : null;
}

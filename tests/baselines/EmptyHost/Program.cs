using System.Globalization;
using Microsoft.Extensions.Hosting;

// What starting a silo costs, on the loopback port given. Like ies, it does not wait for the silo to stop.
var builder = Host.CreateEmptyApplicationBuilder(new());
builder.UseOrleans(silo =>
    silo.UseLocalhostClustering(int.Parse(args[0], CultureInfo.InvariantCulture), gatewayPort: 0)
);
await builder.Build().StartAsync();

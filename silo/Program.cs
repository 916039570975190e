using IesActors.Silo;

var parsed = new SiloCommand().Parse(args, new() { ResponseFileTokenReplacer = null });
var exitCode = await parsed.InvokeAsync(new() { ProcessTerminationTimeout = null });
return parsed.Errors.Count > 0 ? 2 : exitCode;

global using IesActors.Input.Diagnostics;
global using IesActors.Model.Cases;
global using IesActors.Networks;
global using IesActors.Studies.Results;
global using IesActors.Tests.Support;
global using Xunit;

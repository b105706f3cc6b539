// Stands for the programs that users wrote against a release. A release's folder uses nothing newer than it, and never changes.
var scenarios = typeof(IScenario).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IScenario))).ToList();
foreach (Type scenario in scenarios)
{
    Console.WriteLine(scenario.Name);
    await ((IScenario)Activator.CreateInstance(scenario)!).RunAsync();
}

Console.WriteLine(scenarios.Count > 0 ? "All good." : "There are no scenarios.");

internal interface IScenario
{
    Task RunAsync();
}

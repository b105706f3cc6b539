using Unfazed.Benchmarks;

switch (args)
{
    case ["dry"]:
        Imports.DryRun();
        await SlowTail.DryRunAsync();
        await Backfills.DryRunAsync();
        await KeyOrders.DryRunAsync();
        await Task.WhenAll(Outages.DryRunAsync(), Throttles.DryRunAsync(), BulkCalls.DryRunAsync());
        Suite.DryRun();
        break;
    case ["slow-tail"]:
        await SlowTail.RunAsync();
        break;
    case ["key-order"]:
        await KeyOrders.RunAsync();
        break;
    case ["backfill"] or ["backfill", _]:
        await Backfills.RunAsync(postgres: args.ElementAtOrDefault(1));
        break;
    case ["outage", .. var chartPath] when chartPath.Length <= 1:
        await Outages.RunAsync(chartPath.SingleOrDefault());
        break;
    case ["throttle"]:
        await Throttles.RunAsync();
        break;
    case ["bulk"]:
        await BulkCalls.RunAsync();
        break;
    case ["bulk", var count]:
        ChildProcess.Answer(await BulkCalls.MeasureMemoryAsync(Rows.Parse(count)));
        break;
    case ["scale"]:
        Scale.Run();
        break;
    case ["import"]:
        Imports.Run();
        break;
    case ["import", var importer, var path, var tracing]:
        ChildProcess.Answer(ImportLaunch.Measure(importer, path, tracing));
        break;
    case ["launch", var group]:
        ChildProcess.Answer(Launch.Measure(Suite.Groups[group]));
        break;
    case ["stream", var mode, var count]:
        ChildProcess.Answer(await Scale.MeasureAsync(mode, Rows.Parse(count)));
        break;
    case var groups when groups.All(Suite.Groups.ContainsKey):
        Suite.Measure(groups is [] ? Suite.Groups.Keys : groups);
        break;
    default:
        Console.Error.WriteLine(
            "Give no argument, 'dry', 'scale', 'import', 'slow-tail', 'outage', 'throttle', 'bulk', 'key-order', 'backfill', "
            + $"or some groups: {string.Join(' ', Suite.Groups.Keys)}");
        return 2;
}

return 0;

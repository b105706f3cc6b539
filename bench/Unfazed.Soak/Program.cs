using System.Globalization;
using Unfazed;
using Unfazed.Soak;

// One long run in which keys, chunks, retries, outages, checkpoints and a stuck call meet. Arguments: [items] [seed]
int items = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 10_000_000;
int seed = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 1;
ArgumentOutOfRangeException.ThrowIfLessThan(items, 100_000);

var workload = new Workload(items, seed);
var audit = new Audit(workload);
var backend = new Backend(workload, audit);
using var watchdog = new Timer(_ => audit.ExitIfStalled(), state: null, TimeSpan.FromSeconds(30), TimeSpan.FromSeconds(30));

Report report = await Failable
    .ReadPagesAsync(after: -1, backend.FetchAsync, key: (int id) => id, OnError.Continue.For<RefusedException>())
    .WithCheckpointAsync(id => id, backend.SaveCheckpointAsync, every: TimeSpan.FromMilliseconds(50))
    .InOrderBy(workload.KeyOf)
    .SelectAsync(backend.LookUpAsync, maxConcurrency: 8)
    .InChunks(50, maxWait: TimeSpan.FromMilliseconds(20))
    .MaxWeight(Workload.MaxWeight, workload.WeightOf)
    .BindAsync(backend.StoreAsync, maxConcurrency: 4)
    .Unordered()
    .PauseOnOutage(when: e => e is DownException)
    .WithRetry(new() { MaxAttempts = 3, Delay = TimeSpan.FromMilliseconds(1), When = e => e is BusyException })
    .MaxFailures(50, within: 1000)
    .OnFailureAsync(backend.DeadLetterAsync)
    .WithProgress(audit.CheckProgress)
    .RunAsync();

return audit.Conclude(report, backend.Services) ? 0 : 1;

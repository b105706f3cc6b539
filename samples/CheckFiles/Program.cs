using CheckFiles;
using Unfazed;

string folder = args is [var given] ? given : Path.Combine(AppContext.BaseDirectory, "example");
if (args.Length > 1 || !Directory.Exists(folder))
{
    Console.Error.WriteLine(args.Length > 1 ? "Usage: CheckFiles [folder]" : $"No such folder: {folder}");
    return 2;
}

var status = new StatusLine();
Report totals = default;

// begin-snippet: check-files
var good = Folder.Walk(folder)
    .AsFailable(OnError.Continue)
    .InParallel()
    .Where(Folder.IsDataFile)
    .Select(DataFile.Parse)
    .OnFailure(failure => status.Print($"{Path.GetRelativePath(folder, (string)failure.Item!)}: {failure.Exception.Message}"))
    .WithProgress(status)
    .OnEnd(report => totals = report)
    .Collect(c => c.GroupBy(file => file.Format, c.Combine(c.Count(), c.Sum(file => file.Bytes))));
// end-snippet

foreach (var (format, (count, bytes)) in good.OrderBy(entry => entry.Key))
{
    status.Print($"{format}: {count} good, {bytes:N0} bytes");
}

// The report's Succeeded also counts the entries that the filter dropped.
long goodCount = good.Values.Sum(totals => totals.Item1);
status.Print($"{goodCount + totals.Failed} checked, {goodCount} good, {totals.Failed} broken");
return 0;

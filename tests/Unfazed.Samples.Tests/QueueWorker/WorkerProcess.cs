using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using QueueWorker;

namespace Unfazed.Samples.Tests;

/// <summary>The sample as a process of its own, seen through its log.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly Process _process;

    public WorkerProcess(params string[] settings)
    {
        // The timeout is long enough that on a busy machine only a stuck order meets it.
        string[] defaults =
        [
            "--Worker:Broker=", "--Worker:Warehouse=", "--Worker:Timeout=00:00:05", "--Logging:LogLevel:QueueWorker=Debug",
        ];
        _process = Process.Start(new ProcessStartInfo("dotnet", [typeof(Worker).Assembly.Location, .. defaults, .. settings])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["no_proxy"] = "127.0.0.1" },
        });
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', _lines);

    public int[] Tried => IdsAfter("Trying order ");

    public int[] Shipped => IdsAfter("Shipped order ");

    public int[] Failed => IdsAfter("Shipping failed for ");

    public int Finished => Shipped.Length + Failed.Length;

    private string EndOfLog => string.Join('\n', _lines.TakeLast(40));

    /// <summary>Asserts that, between them, the workers took each of the first orders once, and saw it through in its turn.</summary>
    public static void AssertHandledOnce(int count, params WorkerProcess[] workers)
    {
        var ids = Enumerable.Range(0, count);
        Assert.Equal(ids.Where(id => !MustFail(id)), workers.SelectMany(worker => worker.Shipped).Order());
        Assert.Equal(ids.Where(MustFail), workers.SelectMany(worker => worker.Failed).Order());
        Assert.Equal(ids.SelectMany(id => Enumerable.Repeat(id, Attempts(id))), workers.SelectMany(worker => worker.Tried).Order());
        Assert.All(
            workers.SelectMany(worker => worker.Shipped.GroupBy(MadeUpOrders.CustomerOf)),
            ofCustomer => Assert.Equal(ofCustomer.Order(), ofCustomer));

        static int Attempts(int id) => MadeUpOrders.TroubleWith(id) switch { Trouble.Poison => 0, Trouble.FailsOnce => 2, _ => 1 };
    }

    public static bool MustFail(int id) => MadeUpOrders.TroubleWith(id) is Trouble.Stuck or Trouble.Poison;

    public Task UntilAsync(Func<bool> condition) => Eventually.HoldsAsync(condition, () => EndOfLog);

    public Task UntilLoggedAsync(string text) => UntilAsync(() => Log.Contains(text, StringComparison.Ordinal));

    /// <summary>Waits until the health endpoint gives this answer, such as "200 Healthy".</summary>
    public async Task UntilHealthIsAsync(string expected)
    {
        await UntilLoggedAsync("Application started");
        string address = Regex.Match(Log, @"Now listening on: (http://127\.0\.0\.1:\d+)").Groups[1].Value;
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string answer = null;
        await Eventually.HoldsAsync(
            async () =>
            {
                using var response = await client.GetAsync($"{address}/health");
                return (answer = $"{(int)response.StatusCode} {await response.Content.ReadAsStringAsync()}") == expected;
            },
            () => $"The health is {answer}.\n{EndOfLog}");
    }

    /// <summary>SIGKILL: the worker gets no chance to finish or to say goodbye.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return _process.WaitForExitAsync();
    }

    public void SendSigterm()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public async Task AssertExitsWithAsync(int code)
    {
        await UntilAsync(() => _process.HasExited);
        await _process.WaitForExitAsync();
        Assert.True(_process.ExitCode == code, $"The exit code is {_process.ExitCode}, not {code}.\n{EndOfLog}");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    private int[] IdsAfter(string text) => [.. Regex.Matches(Log, text + @"(\d+)").Select(match => int.Parse(match.Groups[1].Value))];
}

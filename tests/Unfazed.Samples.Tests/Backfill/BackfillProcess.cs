using System.Collections.Concurrent;
using System.Diagnostics;

namespace Unfazed.Samples.Tests;

/// <summary>The sample as a process of its own.</summary>
internal sealed class BackfillProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _output = [];
    private readonly ConcurrentQueue<string> _errors = [];
    private readonly Process _process;

    public BackfillProcess(string target)
    {
        _process = Process.Start(new ProcessStartInfo("dotnet", [typeof(Backfill.Job).Assembly.Location, target])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string[] Output => [.. _output.OfType<string>()];

    public string[] Errors => [.. _errors.OfType<string>()];

    private string Log => string.Join('\n', [.. Output, .. Errors]);

    /// <summary>Fails if the process ends first.</summary>
    public async Task RunsUntilAsync(Func<bool> condition)
    {
        await Eventually.HoldsAsync(() => _process.HasExited || condition(), () => Log);
        if (_process.HasExited)
        {
            Assert.Fail($"It exited with {await ExitCodeAsync()}.\n{Log}");
        }
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Throwing.Patience);
        return _process.ExitCode;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}

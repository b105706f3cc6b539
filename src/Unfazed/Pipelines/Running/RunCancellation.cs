namespace Unfazed;

/// <summary>The caller's tokens as one, and the means to cancel a run's own work in flight.</summary>
internal readonly struct RunCancellation : IDisposable
{
    private readonly CancellationToken[] _callers;
    private readonly CancellationTokenSource? _linked;
    private readonly CancellationTokenSource? _stop;

    public RunCancellation(RunSettings settings)
    {
        _callers = settings.Tokens;
        _linked = _callers.Length > 1 ? CancellationTokenSource.CreateLinkedTokenSource(_callers) : null;
        CallerToken = _linked?.Token ?? _callers.FirstOrDefault();
        _stop = settings.IsConcurrent ? CancellationTokenSource.CreateLinkedTokenSource(CallerToken) : null;
        WorkToken = _stop?.Token ?? CallerToken;
    }

    /// <summary>Decides what counts as cancellation.</summary>
    public CancellationToken CallerToken { get; }

    /// <summary>What lambdas and the source are given.</summary>
    public CancellationToken WorkToken { get; }

    public bool CanStop => _stop is not null;

    // A linked token follows a moment later, and a lambda may be watching the caller's own.
    public bool IsCallerCancelled => Array.Exists(_callers, static token => token.IsCancellationRequested);

    public bool IsRequested => WorkToken.IsCancellationRequested || IsCallerCancelled;

    public void Stop() => _stop?.Cancel();

    public void ThrowIfCallerCancelled() => Array.ForEach(_callers, static token => token.ThrowIfCancellationRequested());

    public void Dispose()
    {
        _stop?.Dispose();
        _linked?.Dispose();
    }
}

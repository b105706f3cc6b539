namespace Unfazed;

/// <summary>The tokens of one run: those that the caller gave, and those that the run hands out.</summary>
internal sealed class RunTokens : IDisposable
{
    private static readonly RunTokens None = new(RunSettings.None, isAsync: false);

    private readonly RunSettings _settings;
    private readonly CancellationTokenSource? _callers;
    private readonly CancellationTokenSource? _work;
    private readonly CancellationTokenSource? _reading;

    private RunTokens(RunSettings settings, bool isAsync)
    {
        _settings = settings;
        CanStop = isAsync && (settings.IsConcurrent || settings.OverlapsSource || settings.HasCheckpoint);
        _callers = isAsync && settings.Tokens.Length > 1 ? CancellationTokenSource.CreateLinkedTokenSource(settings.Tokens) : null;
        ForHandlers = _callers?.Token ?? (settings.Tokens is [var first, ..] ? first : default);

        // A lambda's token can always be cancelled, so that a retry or a policy inside it judges alike at every concurrency.
        _work = isAsync && (CanStop || !ForHandlers.CanBeCanceled) ? CancellationTokenSource.CreateLinkedTokenSource(ForHandlers) : null;
        ForLambdas = _work?.Token ?? ForHandlers;

        var hardStop = CanStop ? ForLambdas : ForHandlers;
        _reading = isAsync && settings.StopReadingTokens.Length > 0
            ? CancellationTokenSource.CreateLinkedTokenSource([hardStop, .. settings.StopReadingTokens])
            : null;
        ForSource = _reading?.Token ?? hardStop;
    }

    /// <summary>Fires only when the caller cancels: a dead letter must still be written while the run stops its other work.</summary>
    public CancellationToken ForHandlers { get; }

    public CancellationToken ForLambdas { get; }

    public CancellationToken ForSource { get; }

    /// <summary>Whether async work or a read can be in flight when the run ends, so that the run must be able to cancel it.</summary>
    public bool CanStop { get; }

    /// <summary>The caller's token that has fired, if any. A linked one follows a moment later, when a lambda may have seen it.</summary>
    public CancellationToken FiredCaller => FirstFired(_settings.Tokens);

    public CancellationToken FiredStopReading => FirstFired(_settings.StopReadingTokens);

    /// <summary>The token by which the caller or the run has asked the work to stop; <c>default</c> if neither has.</summary>
    public CancellationToken Fired =>
        FiredCaller is { CanBeCanceled: true } caller ? caller : ForLambdas.IsCancellationRequested ? ForLambdas : default;

    public static RunTokens For(RunSettings settings, bool isAsync) =>
        isAsync || settings.Tokens.Length > 0 || settings.StopReadingTokens.Length > 0 ? new(settings, isAsync) : None;

    /// <summary>The token that <see cref="Interruption"/> judges <paramref name="exception"/> by.</summary>
    public CancellationToken Deciding(Exception exception) =>
        Fired is { CanBeCanceled: true } fired ? fired : IsRetriedTimeout(exception) ? ForLambdas : ForHandlers;

    /// <summary>Whether the source threw this only because the drain has cancelled its token.</summary>
    public bool IsCausedByDrain(Exception exception) =>
        FiredStopReading is { CanBeCanceled: true } drain && Interruption.IsCancellation(exception, drain);

    /// <summary>Whether the cancellation may name a token that the run made, where the caller expects to see their own.</summary>
    public bool NamesAnInnerToken(Exception exception) =>
        (exception is TimeoutException && _settings.CallLimit is not null ? exception.InnerException : exception)
            is OperationCanceledException cancellation
        && (_callers is not null || _reading is not null || _settings.CallLimit is not null)
        && !_settings.Tokens.Contains(cancellation.CancellationToken);

    public void StopWork()
    {
        if (CanStop)
        {
            _work!.Cancel();
        }
    }

    public void Dispose()
    {
        _reading?.Dispose();
        _work?.Dispose();
        _callers?.Dispose();
    }

    private static CancellationToken FirstFired(CancellationToken[] tokens)
    {
        foreach (var token in tokens)
        {
            if (token.IsCancellationRequested)
            {
                return token;
            }
        }

        return default;
    }

    // Attempts that were each cancelled by a token of their own timed out. What a retry took for a failure stays one,
    // even in a run that has no token to tell by.
    private static bool IsRetriedTimeout(Exception exception) =>
        exception is OperationCanceledException last
        && Array.Exists(
            SuppressedList.ReadAll(last),
            earlier => earlier.Failure is OperationCanceledException { CancellationToken: { IsCancellationRequested: true } token }
                && token != last.CancellationToken);
}

using System.Diagnostics;

namespace Unfazed;

/// <summary>What a policy does with a failure that it matches.</summary>
internal sealed record Reaction
{
    public static Reaction GoOn { get; } = new();

    /// <summary>For a failure that the policy has reacted to before: goes on, and does not count it again.</summary>
    public static Reaction AlreadyHandled { get; } = new() { IsRepeat = true };

    /// <summary>The name that the user gave the policy's log entries.</summary>
    public string? Operation { get; init; }

    public Action<Exception, FailureSite>? Handler { get; init; }

    /// <summary>Not null if the handler logs.</summary>
    public FailureLogger? Logger { get; init; }

    public Func<Exception, Exception>? Translate { get; init; }

    /// <summary>Writes what the handler has held back. A run calls it when it ends; the argument is true if the user asked.</summary>
    public Action<bool>? Flush { get; init; }

    public bool Throws { get; init; }

    /// <summary>Catching would only move the throw site.</summary>
    public bool OnlyThrows => Throws && Handler is null && Translate is null;

    private bool IsRepeat { get; init; }

    /// <summary>Throws a translation or what the handler threw. The failure itself is for the caller to throw.</summary>
    [StackTraceHidden]
    public void Apply(StoredException failure, FailureSite site)
    {
        var exception = failure.Exception!;
        if (!IsRepeat)
        {
            Telemetry.CountFailure(exception, site.Operation ?? Operation);
        }

        var outcome = exception;
        try
        {
            Handler?.Invoke(exception, site);
            if (Translate is not null)
            {
                outcome = Translate(exception) ?? throw new InvalidOperationException(
                    "The translation returned null instead of an exception.");
            }
        }
        catch (Exception fromHandler) when (ExceptionFilter.Attach(fromHandler, exception))
        {
        }

        if (!ReferenceEquals(outcome, exception))
        {
            outcome.KeepReachable(exception);
            throw StoredException.Given(outcome).Throw();
        }
    }
}

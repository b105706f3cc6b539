using System.Diagnostics;

namespace Unfazed;

/// <summary>Where a failure happened, as far as it is safe to log: an item's index, a guarded member's name, or neither.</summary>
internal readonly record struct FailureSite(long? Index = null, string? Member = null);

/// <summary>What a policy does with a failure that it matches.</summary>
internal sealed record Reaction
{
    public static Reaction GoOn { get; } = new();

    public Action<Exception, FailureSite>? Handler { get; init; }

    public Func<Exception, Exception>? Translate { get; init; }

    public bool Throws { get; init; }

    /// <summary>Catching would only move the throw site.</summary>
    public bool OnlyThrows => Throws && Handler is null && Translate is null;

    [StackTraceHidden]
    public void Apply(StoredException failure, FailureSite site)
    {
        var exception = failure.Exception!;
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

        if (Throws)
        {
            throw failure.Throw();
        }
    }
}

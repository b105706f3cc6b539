namespace Unfazed;

/// <summary>What the calls of one stage share in one run.</summary>
/// <param name="run">The run.</param>
/// <param name="rules">Null if every call starts at once and is made once.</param>
/// <param name="isAwaited">Whether the lambda is async, and so has a token that a timeout can cancel.</param>
/// <param name="dropsValues">Whether nothing follows that wants what the calls give.</param>
internal sealed class CallSite(PipelineRun run, CallRules? rules, bool isAwaited, bool dropsValues)
{
    public PipelineRun Run => run;

    public CallRules? Rules => rules;

    public bool DropsValues => dropsValues;

    /// <summary>False for a stage that only waits, and has no lambda to time.</summary>
    public bool IsTimed { get; init; } = true;

    /// <summary>For one worker. Null if calls may take for ever.</summary>
    public Deadline? NewDeadline() => isAwaited ? run.Settings.CallLimit?.NewDeadline(run, run.Tokens.ForLambdas) : null;
}

/// <summary>Measures one call for <c>unfazed.call.duration</c>. <c>default</c> measures nothing.</summary>
internal readonly struct CallTimer(RunSettings settings) : IDisposable
{
    private readonly long _startedAt = settings.Clock.GetTimestamp();

    public static CallTimer StartIfWanted(RunSettings settings) => Telemetry.TimesCalls ? new(settings) : default;

    public void Dispose()
    {
        if (settings is not null)
        {
            Telemetry.RecordCall(settings.Clock.GetElapsedTime(_startedAt), settings.Operation);
        }
    }
}

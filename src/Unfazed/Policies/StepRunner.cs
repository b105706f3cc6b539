namespace Unfazed;

/// <summary>Delegates to call in turn. Implemented by structs, so that walking them allocates nothing.</summary>
internal interface ISteps<TStep>
{
    TStep Current { get; }

    bool MoveNext();
}

/// <summary>A span's steps or a delegate's subscribers. One type serves both: .NET 8 takes no ref struct as a type argument.</summary>
internal ref struct SyncSteps<TStep>(ReadOnlySpan<TStep> steps, TStep? handlers = null)
    where TStep : Delegate
{
    private readonly bool _isSpan = handlers is null;
    private ReadOnlySpan<TStep>.Enumerator _steps = steps.GetEnumerator();
    private InvocationList<TStep> _handlers = new(handlers);

    public TStep Current => _isSpan ? _steps.Current : _handlers.Current;

    public bool MoveNext() => _isSpan ? _steps.MoveNext() : _handlers.MoveNext();
}

internal struct ArraySteps<TStep>(TStep[] steps) : ISteps<TStep>
{
    private int _index = -1;

    public readonly TStep Current => steps[_index];

    public bool MoveNext() => ++_index < steps.Length;
}

internal struct Subscribers<TDelegate>(TDelegate? handlers) : ISteps<TDelegate>
    where TDelegate : Delegate
{
    private InvocationList<TDelegate> _handlers = new(handlers);

    public TDelegate Current => _handlers.Current;

    public bool MoveNext() => _handlers.MoveNext();
}

/// <summary>Runs steps or subscribers in order under a policy.</summary>
internal static class StepRunner
{
    public static Report Run<TStep, TState>(PolicyCall call, SyncSteps<TStep> steps, TState state, Action<TStep, TState> invoke)
        where TStep : Delegate
    {
        var log = new FailureLog();
        long index = 0;
        Exception? passing = null;
        try
        {
            for (; steps.MoveNext(); index++)
            {
                try
                {
                    invoke(steps.Current, state);
                }
                catch (Exception e) when (call.Match(e) is { } reaction)
                {
                    log.Add(new(index, steps.Current, call.React(reaction, e, new(index))));
                }
            }

            ExceptionFilter.Survived(out passing);
        }
        catch (Exception ending) when (log.AttachTo(ending) || ExceptionFilter.Note(ending, out passing))
        {
        }
        finally
        {
            call.FlushBehind(passing);
        }

        return call.Flush(log.ToReport(index));
    }

    public static async ValueTask<Report> RunAsync<TSteps, TStep, TState>(
        PolicyCall call, TSteps steps, TState state, Func<TStep, TState, CancellationToken, ValueTask> invoke)
        where TSteps : ISteps<TStep>
    {
        var log = new FailureLog();
        long index = 0;
        Exception? passing = null;
        try
        {
            for (; steps.MoveNext(); index++)
            {
                call.Token.ThrowIfCancellationRequested();
                try
                {
                    // Each step starts on the caller's context, as in a hand-written sequence of awaits.
                    await invoke(steps.Current, state, call.Token).ConfigureAwait(true);
                }
                catch (Exception e) when (call.Match(e) is { } reaction)
                {
                    log.Add(new(index, steps.Current, call.React(reaction, e, new(index))));
                }
            }

            ExceptionFilter.Survived(out passing);
        }
        catch (Exception ending) when (log.AttachTo(ending) || ExceptionFilter.Note(ending, out passing))
        {
        }
        finally
        {
            call.FlushBehind(passing);
        }

        return call.Flush(log.ToReport(index));
    }
}

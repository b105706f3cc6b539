using System.Collections.Concurrent;

namespace Unfazed.Tests;

/// <summary>A synchronization context like a UI thread's.</summary>
internal sealed class SingleThreadContext : SynchronizationContext
{
    private readonly BlockingCollection<(SendOrPostCallback Callback, object? State)> _posted = [];

    public override void Post(SendOrPostCallback d, object? state) => _posted.Add((d, state));

    public static void Run(Func<Task> body)
    {
        var (previous, context) = (Current, new SingleThreadContext());
        SetSynchronizationContext(context);
        try
        {
            var task = body();
            task.ContinueWith(_ => context._posted.CompleteAdding(), TaskScheduler.Default);
            foreach (var (callback, state) in context._posted.GetConsumingEnumerable())
            {
                callback(state);
            }

            task.GetAwaiter().GetResult();
        }
        finally
        {
            SetSynchronizationContext(previous);
        }
    }
}

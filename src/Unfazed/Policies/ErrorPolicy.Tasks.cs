using System.Runtime.ExceptionServices;

namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>Waits for every task, then gives every fault of every task to the policy, in order.</summary>
    /// <param name="tasks">The tasks, read once.</param>
    /// <param name="cancellationToken">
    /// The token that the tasks were given, which decides what counts as cancellation. It does not end the wait: an abandoned task's fault
    /// would be lost.
    /// </param>
    /// <remarks>
    /// The first failure that the policy does not handle is thrown, or else cancellation, with every other failure suppressed.
    /// </remarks>
    public ValueTask<Report> WhenAllAsync(IEnumerable<Task> tasks, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        return JoinAsync(new(this, cancellationToken), tasks, []);
    }

    /// <inheritdoc cref="WhenAllAsync(IEnumerable{Task}, CancellationToken)"/>
    public ValueTask<Batch<T>> WhenAllAsync<T>(IEnumerable<Task<T>> tasks, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        return Gather(new(this, cancellationToken), tasks);

        static async ValueTask<Batch<T>> Gather(PolicyCall call, IEnumerable<Task<T>> tasks)
        {
            List<Task> started = [];
            var report = await JoinAsync(call, tasks, started).ConfigureAwait(false);
            return new([.. started.Where(task => task.IsCompletedSuccessfully).Select(task => ((Task<T>)task).Result)], report);
        }
    }

    private static async ValueTask<Report> JoinAsync(PolicyCall call, IEnumerable<Task> tasks, List<Task> started)
    {
        var readErrors = ReadTasks(tasks, started);
        await Task.WhenAll(started).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        TaskFault[] faults = [.. started.SelectMany((task, index) => FaultsOf(call, task, index))];
        var handled = new HashSet<Failure>();
        try
        {
            if (readErrors is [var first, ..])
            {
                SuppressedList.Attach(first, readErrors);
                ExceptionDispatchInfo.Throw(first);
            }

            // Cancellation comes last, so that it never hides a real failure.
            foreach (var (failure, wasThrownByPolicy) in faults.OrderBy(fault => IsCancellation(fault.Failure)))
            {
                var reaction = wasThrownByPolicy ? null : call.Match(failure.Exception);
                call.React(reaction ?? throw failure.Error.Throw(), failure.Error, new(failure.Index));
                handled.Add(failure);
            }
        }
        catch (Exception ending)
        {
            SuppressedList.Attach(ending, faults.SelectMany(fault => Others(fault.Failure, ending)));
            call.FlushBehind(ending);
            throw;
        }

        var failures = faults.Length == 0 ? null : new FailureList([.. faults.Select(fault => fault.Failure)], faults.Length);
        return call.Flush(new(started.Count(task => task.IsCompletedSuccessfully), failures) { ResumeAt = started.Count });

        bool IsCancellation(Failure failure) => Interruption.IsCancellation(failure.Exception, call.Token);

        IEnumerable<(Exception, SeenBy)> Others(Failure failure, Exception ending)
        {
            if (ReferenceEquals(ending, failure.Exception) || ending.IsCausedBy(failure.Exception))
            {
                return [];
            }

            return IsCancellation(failure)
                ? Interruption.AttachedFailures(failure.Exception).Select(x => (x.Failure, x.WasRetried ? SeenBy.Retry : SeenBy.Nobody))
                : [(failure.Exception, handled.Contains(failure) ? SeenBy.Policy : SeenBy.Nobody)];
        }
    }

    // A lazy sequence starts its tasks as it is read, so those started before a failure must still be awaited.
    private static List<Exception> ReadTasks(IEnumerable<Task> tasks, List<Task> started)
    {
        List<Exception> errors = [];
        IEnumerator<Task?>? reader = null;
        Attempt(() =>
        {
            for (reader = tasks.GetEnumerator(); reader.MoveNext();)
            {
                var task = reader.Current;
                if (task is null)
                {
                    errors.Add(new ArgumentNullException(nameof(tasks), $"The task at index {started.Count} is null."));
                }

                started.Add(task ?? Task.CompletedTask);
            }
        });
        Attempt(() => reader?.Dispose());
        return errors;

        void Attempt(Action read)
        {
            try
            {
                read();
            }
            catch (Exception e)
            {
                errors.Add(e);
            }
        }
    }

    private static TaskFault[] FaultsOf(PolicyCall call, Task task, int index)
    {
        try
        {
            // Only this restores the trace that the task kept, and gives a cancelled task's own exception.
            task.GetAwaiter().GetResult();
            return [];
        }
        catch (Exception first)
        {
            var later = task.Exception?.InnerExceptions.Skip(1).Select(StoredException.Given) ?? [];
            return [.. later.Prepend(StoredException.Caught(first)).Select(Fault)];
        }

        TaskFault Fault(StoredException error) => new(new(index, task, error), call.WasThrownInTask(error.Exception!));
    }

    private readonly record struct TaskFault(Failure Failure, bool WasThrownByPolicy);
}

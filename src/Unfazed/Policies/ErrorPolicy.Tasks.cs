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
        return JoinAsync(new PolicyCall(this, cancellationToken).Backdated, tasks, []);
    }

    /// <inheritdoc cref="WhenAllAsync(IEnumerable{Task}, CancellationToken)"/>
    public ValueTask<Batch<T>> WhenAllAsync<T>(IEnumerable<Task<T>> tasks, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(tasks);
        return Gather(new PolicyCall(this, cancellationToken).Backdated, tasks);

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

        Failure[] faults = [.. started.SelectMany((task, index) => FaultsOf(task).Select(e => new Failure(index, task, e)))];
        try
        {
            if (readErrors is [var first, ..])
            {
                SuppressedList.Attach(first, readErrors);
                ExceptionDispatchInfo.Throw(first);
            }

            // Cancellation comes last, so that it never hides a real failure.
            foreach (var fault in faults.OrderBy(fault => Interruption.IsCancellation(fault.Exception, call.Token)))
            {
                call.React(call.Match(fault.Exception) ?? throw fault.Error.Throw(), fault.Error, new(fault.Index));
            }
        }
        catch (Exception ending)
        {
            var others = faults.Select(fault => fault.Exception)
                .Except<Exception>(ending.CausalChain(), ReferenceEqualityComparer.Instance);
            SuppressedList.Attach(
                ending, others.SelectMany(e => Interruption.IsCancellation(e, call.Token) ? Interruption.FailuresOn(e) : [e]));
            throw;
        }

        return new(started.Count(task => task.IsCompletedSuccessfully), faults.Length == 0 ? null : new(faults, faults.Length));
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

    private static StoredException[] FaultsOf(Task task)
    {
        try
        {
            // Only this restores the trace that the task kept, and gives a cancelled task's own exception.
            task.GetAwaiter().GetResult();
            return [];
        }
        catch (Exception first)
        {
            return [StoredException.Caught(first), .. task.Exception?.InnerExceptions.Skip(1).Select(StoredException.Given) ?? []];
        }
    }
}

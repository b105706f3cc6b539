using System.Runtime.CompilerServices;

namespace Unfazed;

public partial class ErrorPolicy
{
    /// <summary>Runs each step in order under the policy.</summary>
    /// <remarks>A failure that the policy does not handle stops the run and is thrown, with the earlier ones suppressed.</remarks>
    /// <exception cref="ArgumentNullException">A step is null. None has run.</exception>
    [OverloadResolutionPriority(2)] // Or an array of steps would be taken for a target with none.
    public Report RunAll(params ReadOnlySpan<Action> steps) => RunSteps(steps, 0, static (step, _) => step());

    /// <inheritdoc cref="RunAll(ReadOnlySpan{Action})"/>
    [OverloadResolutionPriority(1)]
    public Report RunAll(IEnumerable<Action> steps)
    {
        ArgumentNullException.ThrowIfNull(steps);
        return RunAll(steps.ToArray().AsSpan());
    }

    /// <summary>Runs each step on <paramref name="target"/>, in order, under the policy.</summary>
    /// <inheritdoc cref="RunAll(ReadOnlySpan{Action})"/>
    /// <exception cref="ArgumentException">There are no steps, and the target is itself a delegate or a list of them.</exception>
    public Report RunAll<T>(T target, params ReadOnlySpan<Action<T>> steps) => steps.IsEmpty && target is Delegate or IEnumerable<Delegate>
        ? throw new ArgumentException(
            "These steps are not Actions, so they were taken for a target. For async steps, use RunAllAsync.", nameof(target))
        : RunSteps(steps, target, static (step, target) => step(target));

    /// <summary>
    /// Awaits each step in order under the policy, on the caller's synchronization context. The token is checked before each.
    /// </summary>
    /// <inheritdoc cref="RunAll(ReadOnlySpan{Action})"/>
    [OverloadResolutionPriority(1)]
    public ValueTask<Report> RunAllAsync(
        IEnumerable<Func<CancellationToken, ValueTask>> steps, CancellationToken cancellationToken = default) =>
        RunStepsAsync(steps, static (step, _, token) => step(token), cancellationToken);

    /// <inheritdoc cref="RunAllAsync(IEnumerable{Func{CancellationToken, ValueTask}}, CancellationToken)"/>
    public ValueTask<Report> RunAllAsync(IEnumerable<Func<CancellationToken, Task>> steps, CancellationToken cancellationToken = default) =>
        RunStepsAsync(steps, static (step, _, token) => step(token).KeepingFaults(), cancellationToken);

    private static void RefuseNull<TStep>(ReadOnlySpan<TStep> steps)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            if (steps[i] is null)
            {
                throw new ArgumentNullException(nameof(steps), $"The step at index {i} is null.");
            }
        }
    }

    private Report RunSteps<TStep, TState>(ReadOnlySpan<TStep> steps, TState state, Action<TStep, TState> invoke)
        where TStep : Delegate
    {
        RefuseNull(steps);
        return StepRunner.Run(new(this), new SyncSteps<TStep>(steps), state, invoke);
    }

    private ValueTask<Report> RunStepsAsync<TStep>(
        IEnumerable<TStep> steps, Func<TStep, int, CancellationToken, ValueTask> invoke, CancellationToken token)
    {
        ArgumentNullException.ThrowIfNull(steps);
        var all = steps as TStep[] ?? [.. steps];
        RefuseNull<TStep>(all);
        return StepRunner.RunAsync(new(this, token), new ArraySteps<TStep>(all), 0, invoke);
    }
}

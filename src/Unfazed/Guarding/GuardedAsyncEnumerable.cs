using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>The async twin of <see cref="GuardedEnumerable{T}"/>.</summary>
internal sealed class GuardedAsyncEnumerable<T>(IAsyncEnumerable<T> inner, GuardedMember member) : IAsyncEnumerable<T>
{
    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
    {
        var step = member.Start(cancellationToken);
        try
        {
            return new GuardedAsyncEnumerator<T>(inner.GetAsyncEnumerator(cancellationToken), member, cancellationToken);
        }
        catch (Exception e) when (step.Match(e) is { } failure)
        {
            failure.Handle();
            return AsyncEnumerable.Empty<T>().GetAsyncEnumerator(cancellationToken);
        }
    }
}

/// <summary>The async twin of <see cref="GuardedEnumerator{T}"/>.</summary>
internal sealed class GuardedAsyncEnumerator<T>(IAsyncEnumerator<T> inner, GuardedMember member, CancellationToken token)
    : IAsyncEnumerator<T>
{
    private Exception? _passing;
    private bool _ended;
    private bool _disposed;

    public T Current { get; private set; } = default!;

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<bool> MoveNextAsync()
    {
        try
        {
            return !_ended && await AdvanceAsync().ConfigureAwait(false);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out _passing))
        {
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = _ended = true;
        var step = member.Start(token);
        try
        {
            await Cleanup.DisposeAsync(inner, _passing).ConfigureAwait(false);
        }
        catch (Exception e) when (step.Match(e) is { } failure)
        {
            failure.Handle();
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<bool> AdvanceAsync()
    {
        var step = member.Start(token);
        try
        {
            if (!await inner.MoveNextAsync().ConfigureAwait(false))
            {
                return false;
            }

            Current = inner.Current;
            return true;
        }
        catch (Exception e) when (step.Match(e) is { } failure)
        {
            _ended = true;
            failure.Handle();
            return false;
        }
    }
}

using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>The entries of a sync or an async scope. The first three are stored inline, so that a small scope is one allocation.</summary>
internal struct ScopeStack
{
    private const int InlineCount = 3;
    private const int Open = 0, Busy = 1, Closed = 2;

    private InlineArray3<ScopeEntry> _first;
    private List<ScopeEntry>? _rest;
    private int _count;

    // Doubles as a lock, which is held for a few field writes and never around user code, so spinning is cheaper than a monitor.
    private int _state;
    private bool _isComplete;

    /// <summary>Adds an entry. A closed scope runs it, as after a failure, and throws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(ScopeEntry entry, object scope)
    {
        if (!TryEnter())
        {
            throw RunLate(entry, scope);
        }

        if (_count < InlineCount)
        {
            _first[_count++] = entry;
            Exit();
        }
        else
        {
            SpillAndExit(entry);
        }
    }

    public void Complete(object scope)
    {
        ObjectDisposedException.ThrowIf(!TryEnter(), scope);
        _isComplete = true;
        Exit();
    }

    public void MoveTo(ref ScopeStack empty, object scope)
    {
        ObjectDisposedException.ThrowIf(!TryEnter(), scope);
        (empty._first, empty._rest, empty._count, empty._isComplete) = (_first, _rest, _count, _isComplete);
        (_first, _rest, _count) = (default, null, 0);
        Exit();
    }

    /// <summary>True for one caller only, who then pops the entries with no lock.</summary>
    public bool TryClose() => TryEnter(Closed);

    /// <summary>The newest entry that is due, given how the body and the cleanups so far have gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryPop(bool bodyReturned, in Unwinding unwinding, out ScopeEntry entry)
    {
        while (_count > 0)
        {
            if (--_count < InlineCount)
            {
                (entry, _first[_count], _rest) = (_first[_count], default, null);
            }
            else
            {
                entry = _rest![_count - InlineCount];
            }

            if (entry.RunsAfter(success: (bodyReturned || _isComplete) && !unwinding.HasFailed))
            {
                return true;
            }
        }

        entry = default;
        return false;
    }

    // An async-only release is started and not awaited: the caller is sync code, which must not block on it.
    private static ObjectDisposedException RunLate(ScopeEntry entry, object scope)
    {
        var refusal = new ObjectDisposedException(scope.GetType().FullName);
        if (entry.RunsAfter(success: false))
        {
            _ = KeepFailureAsync(Release.Start(entry.PreferSync(), static entry => entry.RunAsync()));
        }

        return refusal;

        async Task KeepFailureAsync(ValueTask release)
        {
            try
            {
                await release.ConfigureAwait(false);
            }
            catch (Exception e)
            {
                refusal.AddSuppressed(e);
            }
        }
    }

    private void SpillAndExit(ScopeEntry entry)
    {
        try
        {
            (_rest ??= []).Add(entry);
            _count++;
        }
        finally
        {
            Exit();
        }
    }

    /// <summary>Leaves the open state, waiting while another thread is busy. False if the scope is closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryEnter(int next = Busy) => Interlocked.CompareExchange(ref _state, next, Open) == Open || WaitToEnter(next);

    private bool WaitToEnter(int next)
    {
        int found;
        for (SpinWait spinner = default; (found = Interlocked.CompareExchange(ref _state, next, Open)) == Busy;)
        {
            spinner.SpinOnce();
        }

        return found == Open;
    }

    private void Exit() => Volatile.Write(ref _state, Open);
}

using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>The entries of a sync or an async scope. The first three are stored inline, so that a small scope is one allocation.</summary>
internal struct ScopeStack()
{
    private const int InlineCount = 3;

    // Held for a few field writes and never around user code, so spinning is cheaper than a monitor.
    private SpinLock _gate = new(enableThreadOwnerTracking: false);
    private InlineArray3<ScopeEntry> _first;
    private List<ScopeEntry>? _rest;
    private int _count;
    private bool _isClosed;
    private bool _isComplete;

    /// <summary>Adds an entry. A closed scope runs it, as after a failure, and throws.</summary>
    public void Push(ScopeEntry entry, object scope)
    {
        if (!TryEnter())
        {
            throw RunLate(entry, new ObjectDisposedException(scope.GetType().FullName));
        }

        try
        {
            if (_count < InlineCount)
            {
                _first[_count] = entry;
            }
            else
            {
                (_rest ??= []).Add(entry);
            }

            _count++;
        }
        finally
        {
            Exit();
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
    public bool TryClose()
    {
        if (!TryEnter())
        {
            return false;
        }

        _isClosed = true;
        Exit();
        return true;
    }

    /// <summary>The newest entry that is due, given how the body and the cleanups so far have gone.</summary>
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
    private static Exception RunLate(ScopeEntry entry, Exception refusal)
    {
        _ = ReleaseAsync();
        return refusal;

        async Task ReleaseAsync()
        {
            try
            {
                if (entry.RunsAfter(success: false))
                {
                    await entry.PreferSync().RunAsync().ConfigureAwait(false);
                }
            }
            catch (Exception e)
            {
                refusal.AddSuppressed(e);
            }
        }
    }

    /// <summary>Takes the lock, unless the scope is closed.</summary>
    private bool TryEnter()
    {
        bool taken = false;
        _gate.Enter(ref taken);
        bool isOpen = !_isClosed;
        if (!isOpen)
        {
            Exit();
        }

        return isOpen;
    }

    private void Exit() => _gate.Exit(useMemoryBarrier: false);
}

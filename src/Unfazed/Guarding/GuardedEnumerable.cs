using System.Collections;

namespace Unfazed;

/// <summary>A sequence whose every enumeration runs under a policy.</summary>
internal sealed class GuardedEnumerable<T>(Func<IEnumerator> open, GuardedMember member) : IEnumerable<T>
{
    public IEnumerator<T> GetEnumerator()
    {
        var step = member.Start();
        try
        {
            return new GuardedEnumerator<T>(open(), member);
        }
        catch (Exception e) when (step.Match(e) is { } failure)
        {
            failure.Handle();
            return Enumerable.Empty<T>().GetEnumerator();
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>Not an iterator, which would leave <paramref name="inner"/> open if it were disposed before its first step.</summary>
internal sealed class GuardedEnumerator<T>(IEnumerator inner, GuardedMember member) : IEnumerator<T>
{
    private readonly IEnumerator<T>? _typed = inner as IEnumerator<T>;
    private Exception? _passing;
    private bool _ended;
    private bool _disposed;

    public T Current { get; private set; } = default!;

    object? IEnumerator.Current => Current;

    public bool MoveNext()
    {
        try
        {
            return !_ended && ExceptionFilter.Survived(Advance(), out _passing);
        }
        catch (Exception e) when (ExceptionFilter.Note(e, out _passing))
        {
            throw;
        }
    }

    public void Reset()
    {
        inner.Reset();
        _ended = _disposed;
    }

    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }

        _disposed = _ended = true;
        var step = member.Start();
        try
        {
            Cleanup.Dispose(inner as IDisposable, _passing);
        }
        catch (Exception e) when (step.Match(e) is { } failure)
        {
            failure.Handle();
        }
    }

    private bool Advance()
    {
        var step = member.Start();
        try
        {
            if (!inner.MoveNext())
            {
                return false;
            }

            // Read now, while a failure can still end the stream.
            Current = _typed is null ? (T)inner.Current : _typed.Current;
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

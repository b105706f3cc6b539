using System.Diagnostics;

namespace Unfazed;

/// <summary>The failures of a body and its cleanups: the first is thrown, and the others are suppressed on it.</summary>
internal struct Unwinding
{
    private Exception? _first;
    private StoredException _fromCleanup;

    public readonly bool HasFailed => _first is not null;

    /// <summary>A filter, always false. The body's exception is never caught, only noted for the <c>finally</c> block.</summary>
    public bool NoteBody(Exception exception) => ExceptionFilter.Note(exception, out _first);

    /// <inheritdoc cref="ExceptionFilter.Survived{T}"/>
    public T BodyReturned<T>(T result) => ExceptionFilter.Survived(result, out _first);

    public void Add(Exception fromCleanup)
    {
        if (_first is null)
        {
            (_first, _fromCleanup) = (fromCleanup, StoredException.Caught(fromCleanup));
        }
        else
        {
            _first.AddSuppressed(fromCleanup);
        }
    }

    /// <summary>Call last in the <c>finally</c> block. A body's exception is already on its way.</summary>
    [StackTraceHidden]
    public readonly void ThrowIfCleanupFailedFirst()
    {
        if (_fromCleanup.Exception is not null)
        {
            throw _fromCleanup.Throw();
        }
    }
}

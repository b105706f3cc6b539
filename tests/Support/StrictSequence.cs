using System.Collections;

namespace Unfazed.Tests;

/// <summary>A source that fails when it is read twice or after disposal, and, in a using, unless it was disposed exactly once.</summary>
internal sealed class StrictSequence<T>(IEnumerable<T> items, Exception? disposeError = null) : IEnumerable<T>, IDisposable
{
    private int _misuses;

    public int Opened { get; private set; }

    public int Read { get; private set; }

    public int Disposed { get; private set; }

    public IEnumerator<T> GetEnumerator()
    {
        Require(++Opened == 1, "The source was read twice.");
        return new Enumerator(this, items.GetEnumerator(), disposeError);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose()
    {
        Assert.Equal(Opened, Disposed);
        Assert.Equal(0, _misuses);
    }

    // Counted as well as thrown, since the code under test may swallow the exception.
    private void Require(bool condition, string message)
    {
        _misuses += condition ? 0 : 1;
        Assert.True(condition, message);
    }

    private sealed class Enumerator(StrictSequence<T> owner, IEnumerator<T> inner, Exception? disposeError) : IEnumerator<T>
    {
        private bool _ended;

        public T Current => inner.Current;

        object? IEnumerator.Current => Current;

        public bool MoveNext()
        {
            owner.Require(owner.Disposed == 0 && !_ended, "The source was read after its end.");
            _ended = true;
            _ended = !inner.MoveNext();
            owner.Read += _ended ? 0 : 1;
            return !_ended;
        }

        public void Reset() => throw new NotSupportedException();

        public void Dispose()
        {
            owner.Disposed++;
            inner.Dispose();
            if (disposeError is not null)
            {
                throw disposeError;
            }
        }
    }
}

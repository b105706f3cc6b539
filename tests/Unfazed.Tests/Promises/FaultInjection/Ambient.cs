namespace Unfazed.Tests.FaultInjection;

/// <summary>Stands for a transaction, a log scope or an activity.</summary>
internal sealed class Ambient(World world)
{
    private readonly AsyncLocal<object> _current = new();

    /// <summary>Sets a value and never puts the old one back.</summary>
    public void Leak() => _current.Value = new();

    /// <summary>Sets a value until it is disposed, and then calls <paramref name="release"/>.</summary>
    public IDisposable Open(Action release = null)
    {
        object outer = _current.Value;
        Leak();
        return new OnDispose(() =>
        {
            _current.Value = outer;
            release?.Invoke();
        });
    }

    /// <summary>Checks on disposal that the present value is current again.</summary>
    public IDisposable ExpectBack(string after)
    {
        object before = _current.Value;
        return new OnDispose(() =>
        {
            world.Expect(_current.Value == before, "The caller's AsyncLocal has changed", after);
            _current.Value = before;
        });
    }

    private sealed class OnDispose(Action action) : IDisposable
    {
        public void Dispose() => action();
    }
}

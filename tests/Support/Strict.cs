namespace Unfazed.Tests;

internal static class Strict
{
    /// <summary>An async view that passes each call straight on, so that a <see cref="StrictSequence{T}"/> sees how it is used.</summary>
    public static IAsyncEnumerable<T> Async<T>(IEnumerable<T> source) => new View<T>(source);

    private sealed class View<T>(IEnumerable<T> source) : IAsyncEnumerable<T>
    {
        public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken) => new Enumerator<T>(source.GetEnumerator());
    }

    private sealed class Enumerator<T>(IEnumerator<T> inner) : IAsyncEnumerator<T>
    {
        public T Current => inner.Current;

        public async ValueTask<bool> MoveNextAsync()
        {
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            return inner.MoveNext();
        }

        public ValueTask DisposeAsync()
        {
            inner.Dispose();
            return default;
        }
    }
}

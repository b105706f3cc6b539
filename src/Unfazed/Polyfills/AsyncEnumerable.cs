#if !NET10_0_OR_GREATER
namespace System.Linq;

internal static class AsyncEnumerable
{
    public static IAsyncEnumerable<T> Empty<T>() => NoItems<T>.Instance;

    private sealed class NoItems<T> : IAsyncEnumerable<T>, IAsyncEnumerator<T>
    {
        public static readonly NoItems<T> Instance = new();

        public T Current => default!;

        public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) => this;

        public ValueTask<bool> MoveNextAsync() => new(false);

        public ValueTask DisposeAsync() => default;
    }
}
#endif

namespace Unfazed.Tests.FaultInjection;

/// <summary>A token that one pipeline may get besides its caller's. No outer call knows it, so its cancellation ends here.</summary>
internal sealed class SecondToken(World world, CancellationToken first) : IDisposable
{
    private readonly CancellationTokenSource _source = world.OneIn(3) ? new() : null;

    public CancellationToken Token => _source?.Token ?? default;

    /// <summary>For the pipeline's own lambdas.</summary>
    public void MaybeFire()
    {
        if (_source is not null && world.OneIn(8))
        {
            _source.Cancel();
        }

        if (Token.IsCancellationRequested && world.OneIn(2))
        {
            Token.ThrowIfCancellationRequested();
        }
    }

    public bool Explains(Exception thrown) => Token.IsCancellationRequested && World.IsCancellation(thrown);

    public void Catch(Exception cancellation)
    {
        world.Caught(cancellation);
        if (first is { CanBeCanceled: true, IsCancellationRequested: false } && cancellation is OperationCanceledException bare)
        {
            world.Expect(bare.CancellationToken == Token, "Cancellation does not name the token that fired", bare);
        }
    }

    public void Dispose() => _source?.Dispose();
}

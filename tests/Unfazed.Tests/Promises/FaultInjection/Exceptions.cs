namespace Unfazed.Tests.FaultInjection;

internal sealed class InjectedException(string site, int seed) : Exception(site)
{
    public int Seed => seed;
}

/// <summary>Cancellation as gRPC's client throws it.</summary>
internal sealed class ClientException(CancellationToken token) : Exception("Call cancelled.", new OperationCanceledException(token));

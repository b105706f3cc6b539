using System.Runtime.InteropServices;

namespace Unfazed.Benchmarks;

internal sealed record PlainRow(int Id, string Name, double Price, DateTime Seen);

[ValueEquality]
internal sealed partial record GeneratedRow(int Id, string Name, double Price, DateTime Seen);

[ValueEquality]
internal sealed partial record Samples(List<int> Values);

/// <summary>Compare two equal values of four scalars.</summary>
public class ScalarEquality : Group
{
    private readonly PlainRow _plain =
        new(7, new('a', 12), 2.5, DateTime.UnixEpoch), _otherPlain = new(7, new('a', 12), 2.5, DateTime.UnixEpoch);
    private readonly GeneratedRow _ours =
        new(7, new('a', 12), 2.5, DateTime.UnixEpoch), _otherOurs = new(7, new('a', 12), 2.5, DateTime.UnixEpoch);

    [Benchmark(Baseline = true)]
    public bool Record() => _plain.Equals(_otherPlain);

    [Benchmark]
    public bool Unfazed() => _ours.Equals(_otherOurs);
}

/// <summary>Compare two equal lists of 256 ints.</summary>
public class ListEquality : Group
{
    // Shared by both benchmarks, since the arrays' alignment in memory can double the time.
    private static readonly Samples First = new([.. Enumerable.Range(0, 256)]), Second = new([.. Enumerable.Range(0, 256)]);
    private readonly Samples _first = First, _second = Second;

    [Benchmark(Baseline = true)]
    public bool SpanSequenceEqual() => CollectionsMarshal.AsSpan(_first.Values).SequenceEqual(CollectionsMarshal.AsSpan(_second.Values));

    [Benchmark]
    public bool Unfazed() => _first.Equals(_second);
}

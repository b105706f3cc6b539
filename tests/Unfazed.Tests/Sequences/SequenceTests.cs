using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;

namespace Unfazed.Tests;

public class SequenceTests
{
    [Fact]
    public void A_nullable_gives_one_element_or_none()
    {
        Assert.Equal([0], Sequence.OfNullable((int?)0));
        Assert.Equal([""], Sequence.OfNullable(""));
        Assert.Empty(Sequence.OfNullable((int?)null));
        Assert.Equal(["a"], new[] { null, "a" }.WhereNotNull());
    }

    [Fact]
    public void An_enumerator_goes_on_from_where_it_was_and_is_read_once()
    {
        using var source = new StrictSequence<int>([1, 2, 3]);
        var enumerator = source.GetEnumerator();
        enumerator.MoveNext();
        var rest = Sequence.Of(enumerator);

        Assert.Equal([2, 3], rest.ToList());
        Assert.Contains("only once", Assert.Throws<InvalidOperationException>(() => rest.ToList()).Message);
    }

    [Fact]
    public void Defer_calls_its_lambda_at_each_reading()
    {
        int calls = 0;
        var deferred = Sequence.Defer<int>(() => [++calls]);

        Assert.Equal([0, 1, 2], [calls, .. deferred, .. deferred]);
        Assert.Throws<InvalidOperationException>(() => Sequence.Defer<int>(() => null).ToList());
    }

    [Fact]
    public void RequireNotNull_names_the_index_at_each_reading()
    {
        var required = new int?[] { 0, 1, null }.RequireNotNull();

        Assert.Equal([0, 1], required.Take(2));
        Assert.Contains("index 2", Assert.Throws<InvalidOperationException>(() => required.ToList()).Message);
        Assert.Contains("index 0", Assert.Throws<InvalidOperationException>(() => new int?[1].ToNonNullList(_ => null)).Message);
        Assert.Equal([0], new int?[] { 0 }.ToNonNullList());
    }

    [Fact]
    public void Somes_keeps_a_null_value() =>
        Assert.Equal([null, "a"], new[] { Option.Some<string>(null), default, Option.Some("a") }.Somes());

    [Fact]
    public void FirstOrNone_tells_a_null_from_no_element_and_stops_at_the_match()
    {
        using var source = new StrictSequence<int>([1, 2, 3]);

        Assert.Equal(Option.Some<string>(null), new string[1].FirstOrNone());
        Assert.False(Array.Empty<string>().FirstOrNone().IsSome);
        Assert.False(new List<int> { 1 }.FirstOrNone(n => n > 1).IsSome);
        Assert.Equal((Option.Some(2), 2), (source.FirstOrNone(n => n > 1), source.Read));
    }

    [Fact]
    public void LastOrNone_agrees_on_every_kind_of_source() =>
        Assert.All<IEnumerable<int>>([new[] { 1, 2, 3 }, new Queue<int>([1, 2, 3]), new IndexOnly()], source =>
        {
            Assert.Equal(Option.Some(3), source.LastOrNone());
            Assert.Equal(Option.Some(2), source.LastOrNone(n => n < 3));
            Assert.Equal(Option.Some(1), source.LastOrNone(n => n < 2));
            Assert.False(source.LastOrNone(n => n < 1).IsSome);
        });

    [Theory]
    [InlineData(0, false, 0)]
    [InlineData(1, true, 1)]
    [InlineData(3, false, 2)]
    public void OnlyOrNone_reads_at_most_two(int count, bool isSome, int read)
    {
        using var source = new StrictSequence<int>(Enumerable.Range(7, count));

        Assert.Equal((isSome ? Option.Some(7) : default, read), (source.OnlyOrNone(), source.Read));
    }

    [Fact]
    public void CommonOrNone_takes_a_comparer_and_nulls()
    {
        Assert.Equal(Option.Some("a"), new[] { "a", "A" }.CommonOrNone(StringComparer.OrdinalIgnoreCase));
        Assert.Equal(Option.Some<string>(null), new string[2].CommonOrNone());
    }

    [Fact]
    public void AllOrFailure_gives_every_value_or_stops_at_the_first_failure()
    {
        using var source = new StrictSequence<string>(["1", "x", "3"]);

        var all = source.Select(text => Result.Try(text, int.Parse)).AllOrFailure();

        Assert.Equal([1, 2], new[] { Result.Success(1), Result.Success(2) }.AllOrFailure().ValueOrThrow());
        Assert.Contains("Int32.Parse", Assert.Throws<FormatException>(() => all.ValueOrThrow()).StackTrace);
        Assert.Equal(2, source.Read);
    }

    [Fact]
    public void GetOrNone_works_on_every_kind_of_dictionary()
    {
        var plain = new Dictionary<int, string> { [1] = null };
        IDictionary<int, string> mutable = plain;
        IReadOnlyDictionary<int, string> readOnly = plain;

        Assert.All(
            [
                plain.GetOrNone(1), mutable.GetOrNone(1), readOnly.GetOrNone(1), new ConcurrentDictionary<int, string>(plain).GetOrNone(1),
                plain.ToFrozenDictionary().GetOrNone(1), plain.ToImmutableDictionary().GetOrNone(1),
            ],
            found => Assert.Equal(Option.Some<string>(null), found));
        Assert.All([plain.GetOrNone(2), mutable.GetOrNone(2)], found => Assert.False(found.IsSome));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Eager_operators_allocate_nothing_on_arrays_and_lists(bool isArray)
    {
        IEnumerable<int> source = isArray ? new[] { 1, 1 } : new List<int> { 1, 1 };

        Assert.Equal(0, Allocation.Of(() =>
        {
            _ = (source.FirstOrNone(n => n > 1), source.LastOrNone(), source.OnlyOrNone(), source.CommonOrNone());
            _ = source.AggregateOrNone(Math.Max);
            source.ForEachOrElse(_ => { }, () => { });
        }));
    }

    private sealed class IndexOnly : IReadOnlyList<int>
    {
        public int Count => 3;

        public int this[int index] => index + 1;

        public IEnumerator<int> GetEnumerator() => throw new NotSupportedException();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Unfazed.Tests;

internal sealed class Labels : List<string>;

/// <summary>One member of each shape, with the Meta of the same members and a way to fill each at random.</summary>
[ValueEquality]
internal sealed partial class Shapes
{
    public static readonly Meta<Shapes> Members = Meta.For<Shapes>()
        .With(s => s.Number)
        .With(s => s.Text)
        .With(s => s.Maybe)
        .With(s => s.Pair)
        .With(s => s.Bytes)
        .With(s => s.Reals)
        .With(s => s.Days)
        .With(s => s.Jagged)
        .With(s => s.Grid)
        .With(s => s.GridOfLists)
        .With(s => s.Set)
        .With(s => s.AnySet)
        .With(s => s.SetOfReals)
        .With(s => s.SetOfLists)
        .With(s => s.SetsOfDays)
        .With(s => s.Map)
        .With(s => s.MapOfLists)
        .With(s => s.Maps)
        .With(s => s.Sequence)
        .With(s => s.Objects)
        .With(s => s.Pairs)
        .With(s => s.Immutable)
        .With(s => s.MaybeImmutable)
        .With(s => s.Immutables)
        .With(s => s.Memory)
        .With(s => s.Memories)
        .With(s => s.Segment)
        .With(s => s.Tuple)
        .With(s => s.LongTuple)
        .With(s => s.OldTuple)
        .With(s => s.Subclass)
        .With(s => s.Untyped)
        .With(s => s.Bag)
        .With(s => s.Optional)
        .With(s => s.Results)
        .With(s => s.Entry)
        .With(s => s.Json)
        .With(s => s.Node);

    public static readonly Dictionary<string, Func<Random, Shapes>> Makers = new()
    {
        ["Number"] = r => new() { Number = r.Real() },
        ["Text"] = r => new() { Text = r.Text() },
        ["Maybe"] = r => new() { Maybe = r.Next(3) == 0 ? null : r.Int() },
        ["Pair"] = r => new() { Pair = (r.Int(), r.Text()) },
        ["Bytes"] = r => new() { Bytes = r.OrNull(r.Many(() => (byte)r.Int()).ToArray()) },
        ["Reals"] = r => new() { Reals = r.OrNull(r.Many(r.Real)) },
        ["Days"] = r => new() { Days = [.. r.Many(() => (DayOfWeek)r.Int())] },
        ["Jagged"] = r => new() { Jagged = [.. r.Many(() => r.OrNull(r.Many(r.Int).ToArray()))] },
        ["Grid"] = r => new() { Grid = r.Grid(r.Real) },
        ["GridOfLists"] = r => new() { GridOfLists = r.Grid(() => r.OrNull(r.Many(r.Int))) },
        ["Set"] = r => new() { Set = r.Set(r.Text, r.Comparer()) },
        ["AnySet"] = r => new()
        {
            AnySet = r.Pick<IReadOnlySet<string>>(
                r.Set(r.Text, r.Comparer()), r.Many(r.Text).ToFrozenSet(r.Comparer()), new SortedSet<string>(r.Many(r.Text))),
        },
        ["SetOfReals"] = r => new() { SetOfReals = [.. r.Many(r.Real)] },
        ["SetOfLists"] = r => new() { SetOfLists = [.. r.Many(() => r.Many(r.Int))] },
        ["SetsOfDays"] = r => new() { SetsOfDays = r.Many<ISet<DayOfWeek>>(() => r.Set(() => (DayOfWeek)r.Int())) },
        ["Map"] = r => new() { Map = r.OrNull(r.Map(r.Real)) },
        ["MapOfLists"] = r => new()
        {
            MapOfLists = r.Pick<IReadOnlyDictionary<string, List<int>>>(
                r.Map(r.Ints), r.Map(r.Ints).ToFrozenDictionary(), r.Map(r.Ints).ToImmutableDictionary()),
        },
        ["Maps"] = r => new() { Maps = r.Many(() => new ConcurrentDictionary<string, int>(r.Map(r.Int))) },
        ["Sequence"] = r => new()
        {
            Sequence = r.Pick<IEnumerable<int>>(
                null, r.Ints(), r.Ints().Select(i => i), r.Set(r.Int), r.Immutable(r.Int), default(ArraySegment<int>)),
        },
        ["Objects"] = r => new() { Objects = r.Pick<IEnumerable<object>>(r.Many(r.Text), r.Set(r.Text), r.Immutable(r.Text)) },
        ["Pairs"] = r => new() { Pairs = r.Pick<IEnumerable<KeyValuePair<string, int>>>(r.Map(r.Int), r.Map(r.Int).ToList()) },
        ["Immutable"] = r => new() { Immutable = r.Immutable(r.Text) },
        ["MaybeImmutable"] = r => new() { MaybeImmutable = r.Next(4) == 0 ? null : r.Immutable(() => (DayOfWeek)r.Int()) },
        ["Immutables"] = r => new() { Immutables = [.. r.Many(() => r.Immutable(r.Int))] },
        ["Memory"] = r => new() { Memory = r.Many(() => (DayOfWeek)r.Int()).ToArray() },
        ["Memories"] = r => new() { Memories = new(r.Many<ReadOnlyMemory<int>?>(() => r.Ints().Prepend(r.Next()).ToArray().AsMemory(1))) },
        ["Segment"] = r => new() { Segment = r.Pick(default, new ArraySegment<int>([.. r.Ints()])) },
        ["Tuple"] = r => new() { Tuple = r.Next(4) == 0 ? null : (r.Int(), r.Ints()) },
        ["LongTuple"] = r => new() { LongTuple = (1, 2, 3, 4, 5, 6, 7, r.Int(), [.. r.Ints()]) },
        ["OldTuple"] = r => new() { OldTuple = r.OrNull(new Tuple<int[], bool>([.. r.Ints()], true)) },
        ["Subclass"] = r => new() { Subclass = [.. r.Many(r.Text)] },
        ["Untyped"] = r => new() { Untyped = new(r.Many(r.Text)) },
        ["Bag"] = r => new() { Bag = [.. r.Ints()] },
        ["Optional"] = r => new() { Optional = r.Next(4) == 0 ? default : Option.Some(r.OrNull(r.Ints())) },
        ["Results"] = r => new() { Results = r.Many(() => r.Next(3) == 0 ? Failed : Result.Success(r.Set(r.Int))) },
        ["Entry"] = r => new() { Entry = new(r.Int(), r.Ints()) },
        ["Json"] = r => new() { Json = JsonSerializer.SerializeToElement(r.Pick<object>(r.Map(r.Int), r.Ints(), r.Text())) },
        ["Node"] = r => new() { Node = JsonSerializer.SerializeToNode(r.Pick<object>(r.Map(r.Int), r.Ints(), r.Text())) },
    };

    private static readonly Result<HashSet<int>> Failed = Result.Failure<HashSet<int>>(new IOException());

    public double Number { get; init; }
    public string Text { get; init; }
    public int? Maybe { get; init; }
    public (int, string) Pair { get; init; }
    public byte[] Bytes { get; init; }
    public List<double> Reals { get; init; }
    public DayOfWeek[] Days { get; init; }
    public int[][] Jagged { get; init; }
    public double[,] Grid { get; init; }
    public List<int>[,] GridOfLists { get; init; }
    public HashSet<string> Set { get; init; }
    public IReadOnlySet<string> AnySet { get; init; }
    public ImmutableHashSet<double> SetOfReals { get; init; }
    public HashSet<List<int>> SetOfLists { get; init; }
    public List<ISet<DayOfWeek>> SetsOfDays { get; init; }
    public Dictionary<string, double> Map { get; init; }
    public IReadOnlyDictionary<string, List<int>> MapOfLists { get; init; }
    public List<ConcurrentDictionary<string, int>> Maps { get; init; }
    public IEnumerable<int> Sequence { get; init; }
    public IEnumerable<object> Objects { get; init; }
    public IEnumerable<KeyValuePair<string, int>> Pairs { get; init; }
    public ImmutableArray<string> Immutable { get; init; }
    public ImmutableArray<DayOfWeek>? MaybeImmutable { get; init; }
    public ImmutableList<ImmutableArray<int>> Immutables { get; init; }
    public Memory<DayOfWeek> Memory { get; init; }
    public Queue<ReadOnlyMemory<int>?> Memories { get; init; }
    public ArraySegment<int> Segment { get; init; }
    public (int Id, List<int> Items)? Tuple { get; init; }
    public (int, int, int, int, int, int, int, int, int[]) LongTuple { get; init; }
    public Tuple<int[], bool> OldTuple { get; init; }
    public Labels Subclass { get; init; }
    public ArrayList Untyped { get; init; }
    public ConcurrentBag<int> Bag { get; init; }
    public Option<List<int>> Optional { get; init; }
    public List<Result<HashSet<int>>> Results { get; init; }
    public KeyValuePair<int, List<int>> Entry { get; init; }
    public JsonElement Json { get; init; }
    public JsonNode Node { get; init; }
}

// A user's program, built outside the checkout from the package and from a clone, and published with Native AOT.
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.Logging.Abstractions;
using Unfazed;

var policy = OnError.Log(NullLogger.Instance).For<FormatException>();
string[] rows = ["1", "x", "3", "4"];
var numbers = rows.AsFailable(policy).Select(int.Parse).Where(n => n < 4);

var (values, failures) = numbers.ToBatch();
Expect("1 3 x", $"{string.Join(' ', values)} {failures[0].Item}");
Expect((2L, 8), numbers.InParallel(2).Select(n => n * 2).Collect(c => c.Combine(c.Count(), c.Sum(n => n))));
Expect(2, await numbers.SelectAsync((n, ct) => new Retry().GetAsync(_ => Task.FromResult($"{n}"), ct), maxConcurrency: 4).CountAsync());

// Below C# 14, only a priority chooses between the overloads that take an array.
Action[] steps = [() => throw new FormatException(), () => { }];
Expect(1L, policy.RunAll(steps).Succeeded);

Expect(new Basket("a", [1, 2]), new Basket("a", [1, 2]));
Expect("Basket { Owner = a, Items = [1, 2] }", new Basket("a", [1, 2]).ToString());
var byDays = Meta.For<Rota>().With(rota => rota.Days);
Expect(true, byDays.Equals(new Rota(new() { ["ann"] = [DayOfWeek.Monday] }), new Rota(new() { ["ann"] = [DayOfWeek.Monday] })));
Expect(null, policy.Guard(new Parser()).Parse("x"));

var closing = Result.Try(() => ResourceScope.Get<int>(scope =>
{
    scope.Defer(() => throw new IOException("close"));
    throw new InvalidDataException("body");
}));
Expect("body close", $"{closing.Error?.Message} {closing.Error?.GetSuppressed()[0].Message}");

var stored = Result.Failure<int>(new IOException());
int[] traces = [.. Enumerable.Range(0, 20).Select(_ => Result.Try(stored.ValueOrThrow).Error!.StackTrace!.Length)];
Expect(traces[0], traces.Max());

const string Stored = """{"age":41,"nickName":null,"home":{"street":"Elm"}}""";
var person = new Person(Option.Some(41), default, Option.Some(new Address("Elm")));
Expect(Stored, JsonSerializer.Serialize(person, AppJson.Default.Person));
Expect(person, JsonSerializer.Deserialize(Stored, AppJson.Default.Person));
Expect("""{"isSuccess":true,"value":1.5,"error":null}""", JsonSerializer.Serialize(Result.Success(1.5), AppJson.Default.ResultDouble));
var written = JsonSerializer.SerializeToElement(numbers.ToBatch(), AppJson.Default.BatchInt32);
Expect("[1,3] 1", $"{written.GetProperty("values")} {written.GetProperty("report").GetProperty("failures")[0].GetProperty("index")}");

// WhenAllAsync reads a failure's trace to see that its own policy threw it, and Native AOT writes traces in its own way.
int handled = 0;
var loud = OnError.Handle(_ => handled++).ThenThrow();
_ = await Result.TryAsync(async () => await loud.WhenAllAsync([loud.RunAsync(() => Task.FromException(new IOException())).AsTask()]));
Expect(1, handled);

// Native AOT can turn the recursion of a generated Equals into a loop, in which a cycle would never be noticed.
Ring one = new(), other = new();
(one.Next, other.Next) = (one, other);
Expect(true, Result.Try(() => one.Equals(other)).Error is InsufficientExecutionStackException);

// Generic code reaches the memo for tasks by reflection, which must neither warn nor fail under Native AOT.
int loads = 0;
var load = Cached((int key) => Task.FromResult(key + ++loads));
Expect((2, 2), (await load(1), await load(1)));

#if MISUSE
policy.Run(async () => await Task.Yield());
#endif

Console.WriteLine("All good.");

static Func<int, T> Cached<T>(Func<int, T> function) => function.Memoize();

static void Expect(object? expected, object? actual)
{
    if (!Equals(expected, actual))
    {
        throw new InvalidOperationException($"Expected {expected}, but got {actual}.");
    }
}

[ValueEquality]
internal sealed partial record Basket(string Owner, List<int> Items);

[ValueEquality]
internal sealed partial class Ring
{
    public Ring? Next { get; set; }
}

internal sealed record Rota(Dictionary<string, List<DayOfWeek>> Days);

internal sealed record Person(Option<int> Age, Option<string> NickName, Option<Address> Home);

internal sealed record Address(string Street);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Person))]
[JsonSerializable(typeof(Address))]
[JsonSerializable(typeof(Result<double>))]
[JsonSerializable(typeof(Batch<int>))]
internal sealed partial class AppJson : JsonSerializerContext;

[Guarded]
internal interface IParser
{
    int? Parse(string text);
}

internal sealed class Parser : IParser
{
    public int? Parse(string text) => int.Parse(text);
}

using Unfazed;

[assembly: Guarded(typeof(IList<>))]
[assembly: Guarded(typeof(Func<int, Task>))]

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedForwardingTests : GuardedTestBase
{
    internal interface IBase<TValue>
    {
        event Action<TValue>? Changed;

        string Kind() => "default";

        string Shape() => "default";

        TValue Pick<T>(T ignored, TValue value);
    }

    [Guarded]
    internal interface IMixed<T> : IBase<T>
        where T : struct
    {
        ref string? Slot();

        Span<int> Tail(Span<int> items);

        int Add(ref int total, in int first, out int before, params ReadOnlySpan<int> rest);

        string Describe(dynamic value);

        string Describe(string value);

        ValueTask<int> NowAsync(int value);

        Task<int> Echo(Task<int> task);
    }

    [Fact]
    public void Arguments_and_results_pass_through()
    {
        var inner = new Mixed();
        var guarded = Policy.Guard<int>(inner);
        int total = 1;
        int[] items = [1, 2];

        Assert.Equal(10, guarded.Add(ref total, 2, out int before, 3, 4));
        guarded.Slot() = "set";
        guarded.Tail(items)[0] = 5;

        Assert.Equal((10, 1, "set", 5), (total, before, inner.Slot(), items[1]));
        Assert.Equal(7, guarded.Pick("a", 7));
        Assert.Equal("dynamic", guarded.Describe((object)"text"));
    }

    [Fact]
    public void A_default_member_runs_the_inner_objects_version()
    {
        var guarded = Policy.Guard<int>(new Mixed());

        Assert.Equal(("own", "default"), (guarded.Kind(), guarded.Shape()));
    }

    [Fact]
    public void A_subscription_reaches_the_inner_object()
    {
        var (inner, heard) = (new Mixed(), new List<int>());
        var guarded = Policy.Guard<int>(inner);

        guarded.Changed += heard.Add;
        inner.Raise(1);
        guarded.Changed -= heard.Add;
        inner.Raise(2);

        Assert.Equal([1], heard);
    }

    [Fact]
    public void A_ref_return_is_rethrown_unless_a_fallback_has_a_place_for_it()
    {
        string?[] spare = ["spare"];
        var inner = new Mixed { Error = Error };

        AssertRethrown(() => Policy.Guard<int>(inner).Slot());
        Policy.Guard<int>(inner, fallback => fallback.Slot(() => ref spare[0])).Slot() = "set";

        Assert.Equal("set", spare[0]);
    }

    [Fact]
    public void Success_allocates_nothing()
    {
        var guarded = Policy.Guard<int>(new Mixed(), fallback => fallback.NowAsync(value => new(value)));
        var done = Task.FromResult(1000);
        int total = 0;
        int[] rest = [2, 3];

        Assert.Equal(0, Allocation.Of(() => guarded.Add(ref total, 1, out _, rest)));
        Assert.Equal(0, Allocation.Of(() => guarded.Pick(1.5, 2)));
        Assert.Equal(0, Allocation.Of(() => guarded.NowAsync(1000).Now()));
        Assert.Equal(0, Allocation.Of(() => guarded.Echo(done)));
    }

    [Fact]
    public void A_foreign_open_generic_is_guarded_with_what_it_inherits()
    {
        var guarded = Policy.Guard<int>(new[] { 1, 2 });

        guarded.Add(3);

        Assert.IsType<NotSupportedException>(Assert.Single(Seen));
        Assert.Equal("1 2", string.Join(' ', guarded));
    }

    [Fact]
    public async Task A_closed_generic_is_guarded_by_its_type_arguments()
    {
        Func<int, Task> send = _ => Task.FromException(Error);

        await Policy.Guard(send)(1);

        AssertSeen(1);
    }

    private sealed class Mixed : IMixed<int>
    {
        private string? _slot;

        public event Action<int>? Changed;

        public Exception? Error { get; init; }

        public void Raise(int value) => Changed?.Invoke(value);

        public string Kind() => "own";

        public int Pick<T>(T ignored, int value) => value;

        public ref string? Slot()
        {
            if (Error is not null)
            {
                throw Error;
            }

            return ref _slot;
        }

        public Span<int> Tail(Span<int> items) => items[1..];

        public int Add(ref int total, in int first, out int before, params ReadOnlySpan<int> rest)
        {
            before = total;
            return total += first + rest[0] + rest[1];
        }

        public string Describe(dynamic value) => "dynamic";

        public string Describe(string value) => "string";

        public ValueTask<int> NowAsync(int value) => new(value);

        public Task<int> Echo(Task<int> task) => task;
    }
}

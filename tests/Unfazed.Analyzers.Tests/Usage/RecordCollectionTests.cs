using Unfazed.Analyzers.Usage;
using Unfazed.CodeFixes;

namespace Unfazed.Analyzers.Tests;

public class RecordCollectionTests
{
    private static readonly RecordCollectionAnalyzer Analyzer = new();
    private static readonly ValueEqualityFix Fix = new();

    [Theory]
    [InlineData("record [|Order|](List<int> Items);")]
    [InlineData("record [|Order|](int Id, string[]? Tags);")]
    [InlineData("record [|Order|]<T>(IEnumerable<T> Items);")]
    [InlineData("readonly record struct [|Order|](System.Collections.Immutable.ImmutableArray<int>? Items);")]
    [InlineData("record [|Order|] { public IReadOnlyDictionary<int, string>? Notes { get; init; } }")]
    [InlineData("record [|Order|] { private readonly HashSet<int> _seen = []; }")]
    [InlineData("record [|Order|](Basket Items); class Basket : List<int>;")]
    [InlineData("partial record [|Order|](List<int> Items); partial record Order;")]
    [InlineData("record [|Order|](List<int> Items) { public bool Equals(int id) => false; }")]
    public Task A_collection_compared_by_reference_gets_a_suggestion(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("record Order(int Id, string Name);")]
    [InlineData("class Order(List<int> items) { public List<int> Items => items; }")]
    [InlineData("[ValueEquality] partial record Order(List<int> Items);")]
    [InlineData(
        "record Order(List<int> Items) { public virtual bool Equals(Order? other) => true; public override int GetHashCode() => 0; }")]
    [InlineData("record Order(int Id) { public int[] Digits => [Id]; }")]
    [InlineData("record Order(int Id) { public static readonly List<int> All = []; }")]
    [InlineData("record Order(Basket Items); class Basket : List<int> { public override bool Equals(object? other) => true; }")]
    [InlineData("record Order<T>(T Items);")]
    [InlineData("record Order(Func<List<int>> Load, IQueryable<int> Query);")]
    public Task A_record_with_sound_or_chosen_equality_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);

    [Theory]
    [InlineData(
        "See(new R([1]) == new R([1])); record R(List<int> Items);",
        "See(new R([1]) == new R([1])); [ValueEquality] partial record R(List<int> Items);",
        "True")]
    [InlineData(
        "See(new C.R([1]) == new C.R([1])); class C { public readonly record struct R(int[] Items); }",
        "See(new C.R([1]) == new C.R([1])); partial class C { [ValueEquality] public readonly partial record struct R(int[] Items); }",
        "True")]
    public async Task The_fix_makes_equal_contents_equal(string before, string after, string seen) =>
        await Assert.IsType<UserCode>(await UserCode.Of(before, Analyzer).FixAsync(Fix)).AssertIsAsync(after, seen);

    [Theory]
    [InlineData("file record Order(List<int> Items);")]
    [InlineData("record Order(List<int> Items) { public override int GetHashCode() => 0; }")]
    public async Task No_fix_is_offered_for_a_record_that_the_generator_refuses(string code) =>
        Assert.Null(await UserCode.Of(code, Analyzer).FixAsync(Fix));

    [Fact]
    public async Task The_message_and_the_fix_say_that_the_text_changes_too()
    {
        var code = UserCode.Of("See(new Order([7])); record Order(List<int> Items);", Analyzer);

        Assert.Contains("ToString", await code.MessageAsync());
        Assert.Contains("ToString", (await code.OfferAsync(Fix))!.Title);
        Assert.DoesNotContain("[7]", await code.RunAsync());
        Assert.Equal("Order { Items = [7] }", await (await code.FixAllAsync(Fix)).RunAsync());
    }

    [Fact]
    public async Task Fix_all_keeps_comments_and_makes_a_shared_container_partial_once()
    {
        var code = UserCode.Of(
            """
            See(new Shop.Order([new([1])]) == new Shop.Order([new([1])]));
            class Shop
            {
                /// <summary>An order.</summary>
                public record Order(List<Line> Lines);

                [Serializable]
                public sealed partial record Line(int[] Sizes);
            }
            """,
            Analyzer);

        await (await code.FixAllAsync(Fix)).AssertIsAsync(
            """
            See(new Shop.Order([new([1])]) == new Shop.Order([new([1])]));
            partial class Shop
            {
                /// <summary>An order.</summary>
                [ValueEquality]
                public partial record Order(List<Line> Lines);

                [ValueEquality]
                [Serializable]
                public sealed partial record Line(int[] Sizes);
            }
            """,
            "True");
    }

    [Fact]
    public async Task The_fix_qualifies_the_attribute_where_the_namespace_is_not_imported()
    {
        var code = await UserCode.Of("record R(int[] Items);\r\n", Analyzer).WithGlobalUsings("").FixAsync(Fix);

        Assert.Equal("[Unfazed.ValueEquality]\r\npartial record R(int[] Items);\r\n", await code!.TextAsync());
    }
}

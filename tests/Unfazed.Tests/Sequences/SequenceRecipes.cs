namespace Unfazed.Tests;

public class SequenceRecipes
{
    [Fact]
    public void Stream_a_null_collection_a_null_value_or_an_iterator()
    {
        (List<int>? missingList, string? missingName) = (null, null);
        IEnumerator<int> cursor = Enumerable.Range(1, 2).GetEnumerator();

        // begin-snippet: recipe-11
        IEnumerable<int> numbers = new int?[] { 5, null, 6, null, 1, 2 }.WhereNotNull();   // 5, 6, 1, 2
        IEnumerable<int> none = missingList.OrEmpty();
        IEnumerable<string> noName = Sequence.OfNullable(missingName);
        IEnumerable<int> rest = Sequence.Of(cursor);
        IEnumerable<string> texts = new object?[] { 1, "a", null }.OfType<string>();       // LINQ has this one
        // end-snippet

        Assert.Equal([5, 6, 1, 2], numbers);
        Assert.Equal((0, 0), (none.Count(), noName.Count()));
        Assert.Equal([1, 2], rest.ToList());
        Assert.Equal(["a"], texts);
    }

    [Fact]
    public void Throw_your_own_exception_on_a_null_element()
    {
        // begin-snippet: recipe-12
        string?[] names = ["ada", null];

        string first = names.RequireNotNull().First();   // lazy: never reaches the null
        var error = Assert.Throws<FormatException>(
            () => names.ToNonNullList(index => new FormatException($"Row {index} has no name.")).First());
        // end-snippet

        Assert.Equal(("ada", "Row 1 has no name."), (first, error.Message));
    }

    [Fact]
    public void Reduce_values_that_may_be_null()
    {
        // begin-snippet: recipe-13
        Option<int?> ofNulls = new int?[] { null, null }.AggregateOrNone((a, b) => a + b);   // Some(null)
        Option<int?> ofNothing = Array.Empty<int?>().AggregateOrNone((a, b) => a + b);       // None
        // end-snippet

        Assert.Equal((Option.Some<int?>(null), default), (ofNulls, ofNothing));
        Assert.Equal(Option.Some(5), new[] { 10, 3, 2 }.AggregateOrNone((a, b) => a - b));
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("A B A", null)]
    [InlineData("A", "A")]
    [InlineData("A A A", "A")]
    public void Find_the_value_that_all_elements_share(string codes, string? expected)
    {
        string[] currencies = codes.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // begin-snippet: recipe-14
        Option<string> currency = currencies.CommonOrNone();   // None if there is none, or two differ
        // end-snippet

        Assert.Equal(Option.FromNullable(expected), currency);
    }

    [Fact]
    public void Find_the_first_or_last_match_or_else_the_last_element()
    {
        List<int> tested = [];

        // begin-snippet: recipe-16
        List<int> sizes = [2, 4, 5, 7];

        Option<int> lastEven = sizes.LastOrNone(IsEven);   // tests 7, 5 and 4
        Option<int> fitting = sizes.FirstOrNone(size => size > 9).OrElse(() => sizes.LastOrNone());
        // end-snippet

        Assert.Equal((Option.Some(4), Option.Some(7)), (lastEven, fitting));
        Assert.Equal([7, 5, 4], tested);

        bool IsEven(int size)
        {
            tested.Add(size);
            return size % 2 == 0;
        }
    }

    [Fact]
    public void Ask_an_expensive_source_only_if_needed()
    {
        string[] cached = ["ada"];

        // begin-snippet: recipe-17
        string fromSequences = cached.Concat(Sequence.Defer(QueryDatabase)).First();
        string? fromFunctions = Nulls.FirstNonNull(() => cached.FirstOrDefault(), () => QueryDatabase().FirstOrDefault());
        Option<string> fromOptions = cached.FirstOrNone().OrElse(() => QueryDatabase().FirstOrNone());
        // end-snippet

        Assert.Equal(("ada", "ada", Option.Some("ada")), (fromSequences, fromFunctions, fromOptions));

        static IEnumerable<string> QueryDatabase() => throw new InvalidOperationException("Asked after a hit.");
    }

    [Fact]
    public void Build_groups_skipping_null_or_unwanted_keys()
    {
        Post[] posts = [new("ada", ["math", "code"]), new(null, ["spam"]), new("bot", ["spam"]), new("alan", ["code"])];

        // begin-snippet: recipe-19
        Dictionary<string, List<string>> authorsByTag = posts
            .SelectPairs(post => post.Author, post => post.Tags)
            .WhereKeyNotNull()
            .WhereKey(author => author != "bot")
            .FlattenValues()
            .Collect(c => c.GroupBy(pair => pair.Value, c.Select(pair => pair.Key, authors => authors.ToList())));
        // end-snippet

        Assert.Equal(new() { ["math"] = ["ada"], ["code"] = ["ada", "alan"] }, authorsByTag);
        Assert.All(posts, post => Assert.Equal("author tags ", post.Reads));
    }

    [Fact]
    public void Get_all_or_nothing()
    {
        var prices = new Dictionary<string, int> { ["tea"] = 3, ["jam"] = 5 };
        using var basket = new StrictSequence<string>(["tea", "yak", "jam"]);

        // begin-snippet: recipe-20
        Option<List<int>> quote = basket.Select(item => prices.GetOrNone(item)).AllOrNone();   // stops at the first None
        // end-snippet

        Assert.Equal((false, 2), (quote.IsSome, basket.Read));
        Assert.Equal([3, 5], prices.Keys.Select(item => prices.GetOrNone(item)).AllOrNone().ValueOrThrow());
        Assert.Empty(Array.Empty<Option<int>>().AllOrNone().ValueOrThrow());
    }

    [Theory]
    [InlineData(0, "No matches.")]
    [InlineData(2, "(blank)|a")]
    public void Act_on_each_element_or_once_if_there_is_none(int count, string expected)
    {
        using var matches = new StrictSequence<string?>(new[] { null, "a" }.Take(count));
        List<string> lines = [];

        // begin-snippet: recipe-23
        matches.ForEachOrElse(match => lines.Add(match ?? "(blank)"), ifEmpty: () => lines.Add("No matches."));
        // end-snippet

        Assert.Equal(expected, string.Join('|', lines));
    }

    private sealed class Post(string? author, string[] tags)
    {
        public string Reads { get; private set; } = "";

        public string? Author => Read("author ", author);

        public string[] Tags => Read("tags ", tags);

        private T Read<T>(string name, T value)
        {
            Reads += name;
            return value;
        }
    }
}

namespace Unfazed.Tests;

public class FunctionTests
{
    [Theory]
    [InlineData(null, false)]
    [InlineData("", false)]
    [InlineData("a", true)]
    public void Predicates_combine_and_short_circuit(string? input, bool expected)
    {
        // begin-snippet: functions-predicates
        Func<string?, bool> isNull = text => text is null;

        Func<string?, bool> hasText = isNull.Not().And(text => text!.Length > 0);
        Func<string?, string> label = hasText.Then(yes => yes ? "text" : "blank");
        // end-snippet

        Assert.Equal(expected ? "text" : "blank", label(input));
        Assert.Equal(!expected, isNull.Or(text => text.Length == 0)(input));
    }

    [Fact]
    public void Partial_fixes_the_first_argument()
    {
        string seen = null;

        Functions.Partial((string a, string b) => { seen = a + b; }, "a")("b");

        Assert.Equal("ab", seen);
        Assert.Equal("abc", Functions.Partial((string a, string b, string c) => a + b + c, "a").Partial("b")("c"));
    }

    [Fact]
    public void A_table_is_immutable_and_runs_no_rule_after_the_match()
    {
        var empty = new DecisionTable<int, string>();
        var table = empty.When(n => n > 0, _ => null);

        Assert.Equal(Option.Some<string>(null), table.When(_ => throw new IOException(), _ => "").Decide(1));
        Assert.False(table.Decide(0).IsSome);
        Assert.False(empty.Decide(1).IsSome);
    }

    [Fact]
    public void Replace_an_if_else_ladder_with_rules_built_at_run_time()
    {
        (decimal Minimum, decimal Rate)[] tiers = [(1000, 0.10m), (100, 0.05m)];

        // begin-snippet: recipe-25
        var discounts = new DecisionTable<decimal, decimal>();
        foreach (var tier in tiers)
        {
            discounts = discounts.When(total => total >= tier.Minimum, total => total * tier.Rate);
        }

        decimal discount = discounts.Decide(2000).ValueOr(0);   // the first match wins
        // end-snippet

        Assert.Equal((200, Option.Some(5m), default), (discount, discounts.Decide(100), discounts.Decide(99)));
    }

    [Fact]
    public void Act_only_if_an_action_changed_some_state()
    {
        HashSet<string> post = [];
        int saves = 0;

        // begin-snippet: recipe-26
        Action<HashSet<string>> addTag = tags => tags.Add("urgent");
        var addAndSave = addTag.OnChange(tags => tags.Count, Save);

        addAndSave(post);   // saves
        addAndSave(post);   // nothing changed
        // end-snippet

        Assert.Equal(1, saves);

        void Save(HashSet<string> tags) => saves += tags.Count;
    }

    [Fact]
    public void Bind_an_argument_and_memoize()
    {
        int lookups = 0;

        // begin-snippet: recipe-27
        Func<string, string, string> rate = LookUpRate;
        Func<string, string> fromEuro = rate.Partial("EUR").Memoize(capacity: 200);

        string[] rates = [fromEuro("USD"), fromEuro("USD")];   // one lookup
        // end-snippet

        Assert.Equal(["EUR/USD #1", "EUR/USD #1"], rates);

        string LookUpRate(string from, string to) => $"{from}/{to} #{++lookups}";
    }
}

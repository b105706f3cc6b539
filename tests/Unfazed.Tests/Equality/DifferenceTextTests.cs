using CsCheck;

namespace Unfazed.Tests;

public partial class DifferenceTextTests
{
    private static readonly DateTime Ten = new(2024, 1, 2, 10, 0, 0, DateTimeKind.Utc);

    [Fact]
    public void A_time_shows_as_much_as_it_has()
    {
        Assert.Equal("01/02/2024 10:00:00 → 01/02/2024 10:00:00.5", Text(Ten, Ten.AddMilliseconds(500)));
        Assert.Equal("null → 01/02/2024 10:00:00.0000001", Text<DateTime?>(null, Ten.AddTicks(1)));
        Assert.Equal("01/02/2024 10:00:00 +00:00 → 01/02/2024 10:00:00.25 +00:00", Text<DateTimeOffset>(Ten, Ten.AddMilliseconds(250)));
        Assert.Equal("09:00 → 09:00:30", Text<TimeOnly>(new(9, 0), new(9, 0, 30)));
        Assert.Equal(
            ["Value[09:00]: 1 → (missing)", "Value[09:00:30]: (missing) → 1"],
            new Box<Dictionary<TimeOnly, int>>(new() { [new(9, 0)] = 1 }).DifferencesFrom(new(new() { [new(9, 0, 30)] = 1 }))
                .Select(difference => difference.ToString()));
    }

    [Fact]
    public void Long_texts_are_shown_from_just_before_they_differ()
    {
        string start = new('a', 5000), shown = "..." + start[..20];

        Assert.Equal($"{shown}b → {shown}c", Text(start + "b", start + "c"));
        Assert.Equal($"{shown} → {shown}{start[..477]}...", Text(start, start + start));
    }

    [Theory]
    [InlineData("a", "a ", "\"a\" → \"a \"")]
    [InlineData("", " ", "\"\" → \" \"")]
    [InlineData("a b", "a\u00A0b", "\"a b\" → \"a\\u00A0b\"")]
    [InlineData("a\n", "a\r\n", "\"a\\u000A\" → \"a\\u000D\\u000A\"")]
    [InlineData("ab", "a\u200Bb", "\"ab\" → \"a\\u200Bb\"")]
    [InlineData("\u00E9", "e\u0301", "\"\\u00E9\" → \"e\\u0301\"")]
    [InlineData(null, "null", "null → null (String)")]
    [InlineData("a b", "ab", "a b → ab")]
    public void Texts_that_look_alike_are_spelled_out(string? left, string right, string expected) =>
        Assert.Equal(expected, Text(left, right));

    [Fact]
    public void Values_with_one_text_are_told_apart_by_type_or_said_to_differ()
    {
        Assert.Equal("1 (Int32) → 1 (Int64)", Text<object>(1, 1L));
        Assert.Equal(
            "(1) (System.Tuple`1[System.Int32]) → (1) (System.Tuple`1[System.Int64])", Text<object>(Tuple.Create(1), Tuple.Create(1L)));
        Assert.Equal("System.Object → System.Object (another value with the same text)", Text(new object(), new object()));
    }

    [Fact]
    public void No_two_strings_read_the_same()
    {
        var text = Gen.Select(Gen.Int[0, 2], Gen.String[Gen.Char["a \u00A0\u0301\uD83D\uDE00\uFFFE\0"], 0, 30])
            .Select((length, end) => new string('a', length * 490) + end);

        Gen.Select(text, text).Where((x, y) => x != y).Sample(
            (x, y) => Text(x, y).Split(" → ") is [var left, var right] && left.Trim() != right.Trim(), iter: 2000, threads: 1);
    }

    private static string Text<T>(T left, T right) =>
        Assert.Single(new Box<T>(left).DifferencesFrom(new(right))).ToString()["Value: ".Length..];

    [ValueEquality]
    private sealed partial record Box<T>(T Value);
}

namespace Unfazed.Tests;

public partial class EqualitySettingsTests
{
    [Fact]
    public void With_opt_in_only_the_members_that_ask_count()
    {
        EqualityContract.Partitions<Customer>([new() { Id = 1, Name = "Ann" }, new() { Id = 1, Name = "Bob" }], [new() { Id = 2 }]);
        Assert.Equal("Customer { Id = 1 }", new Customer { Id = 1, Name = "Ann" }.ToString());
    }

    [Fact]
    public void A_comparison_attribute_opts_in_too_and_a_computed_property_can()
    {
        EqualityContract.Partitions<Part>([new("a", 1, 2, "x"), new("A", 2, 1, "y")], [new("b", 1, 2, "x")], [new("a", 2, 2, "x")]);
        Assert.Equal("Part { Code = a, Area = 2 }", new Part("a", 1, 2, "x").ToString());
    }

    [Fact]
    public void Without_operators_they_compare_references()
    {
        Customer ann = new() { Id = 1 }, twin = new() { Id = 1 };

        Assert.True(ann.Equals(twin));
        Assert.False(ann == twin);
        Assert.Empty(ann.DifferencesFrom(twin));
    }

    [Fact]
    public void A_class_can_leave_out_its_bases()
    {
        EqualityContract.Partitions<Row>(
            [new Note { Version = 1, Text = "a" }, new Note { Version = 2, Text = "a" }], [new Note { Text = "b" }],
            [new Memo { Text = "a" }], [new Row { Version = 1 }]);
        Assert.Equal("Note { Text = a }", new Note { Version = 1, Text = "a" }.ToString());
        Assert.Equal("Text", Assert.Single(new Note { Version = 1, Text = "a" }.DifferencesFrom(new() { Version = 2 })).Path);
    }

    [Fact]
    public void A_record_can_leave_out_its_bases()
    {
        EqualityContract.Partitions<Stamped>([new Paid(1, 5), new Paid(2, 5)], [new Paid(1, 6)], [new Refunded(1, 5)], [new Stamped(1)]);
        Assert.Equal("Paid { Amount = 5 }", new Paid(1, 5).ToString());
    }

    [Fact]
    public void A_comparer_can_round() => EqualityContract.Partitions<Reading>([new(20.001), new(19.999)], [new(20.01)]);

    // begin-snippet: value-equality-settings
    [ValueEquality(OptIn = true, Operators = false)]
    public partial class Customer
    {
        [Compared]
        public int Id { get; init; }

        public string Name { get; set; } = "";
    }
    // end-snippet

    // begin-snippet: value-equality-rounding
    [ValueEquality]
    public partial record Reading([CompareWith(typeof(ToHundredths))] double Celsius);

    public sealed class ToHundredths : IEqualityComparer<double>
    {
        public bool Equals(double x, double y) => Math.Round(x, 2).Equals(Math.Round(y, 2));

        public int GetHashCode(double obj) => Math.Round(obj, 2).GetHashCode();
    }
    // end-snippet

    [ValueEquality(OptIn = true)]
    private sealed partial record Part([IgnoreCase] string Code, int Width, int Height, [Redacted] string Maker)
    {
        [Compared]
        public int Area => Width * Height;
    }

    [ValueEquality]
    private partial class Row
    {
        public int Version { get; init; }
    }

    [ValueEquality(IgnoreInherited = true)]
    private partial class Note : Row
    {
        public string Text { get; init; }
    }

    private sealed class Memo : Note;

    private record Stamped(int At);

    [ValueEquality(IgnoreInherited = true)]
    private partial record Paid(int At, int Amount) : Stamped(At);

    private sealed record Refunded(int At, int Amount) : Paid(At, Amount);
}

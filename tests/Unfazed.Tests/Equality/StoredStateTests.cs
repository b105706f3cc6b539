namespace Unfazed.Tests;

/// <summary>Equality goes by what a value stores, and its text by what it shows.</summary>
public partial class StoredStateTests
{
    [Fact]
    public void A_partial_property_counts()
    {
        EqualityContract.Partitions<Handmade>([new() { Name = "Ann" }, new() { Name = "Ann" }], [new() { Name = "Bob" }]);
        Assert.Equal("Handmade { Name = Ann }", new Handmade { Name = "Ann" }.ToString());
    }

    [Fact]
    public void An_override_of_a_plain_records_property_counts_and_prints_once()
    {
        EqualityContract.Partitions<Square>([new() { Size = 1 }, new() { Size = 1 }], [new() { Size = 2 }]);
        Assert.Equal("Square { Size = 1 }", new Square { Size = 1 }.ToString());
    }

    [Fact]
    public void An_override_in_a_subclass_without_the_attribute_counts() => EqualityContract.Partitions<Box>(
        [new Crate { Size = 1 }, new Crate { Size = 1 }], [new Crate { Size = 2 }], [new() { Size = 1 }], [new() { Size = 2 }]);

    [Fact]
    public void A_masking_getter_hides_the_number_but_not_the_difference()
    {
        Card card = new() { Number = "11114444" }, other = new() { Number = "99994444" };

        EqualityContract.Partitions([card, card with { }], [other]);
        Assert.Equal("Card { Number = ****4444 }", card.ToString());
        Assert.Equal("Number: *** → ***", Assert.Single(card.DifferencesFrom(other)).ToString());
    }

    [Fact]
    public void A_getter_that_throws_or_makes_a_value_is_not_run()
    {
        EqualityContract.Partitions<Late>([new(), new()], [new() { Name = "Ann" }]);
        EqualityContract.Partitions<Amount>([new(1), new(1)], [new(2)]);
    }

    [Fact]
    public void A_record_compares_its_private_members_and_prints_none()
    {
        EqualityContract.Partitions<Client>([new("s3cret"), new("s3cret")], [new("other")]);
        Assert.Equal("Client { }", new Client("s3cret").ToString());
        Assert.Equal("_key: *** → ***", Assert.Single(new Client("s3cret").DifferencesFrom(new("other"))).ToString());
    }

    [Fact]
    public void A_base_classs_own_text_stays() => Assert.Equal("(hidden)", new Token { Value = "s3cret" }.ToString());

    [Fact]
    public void A_collections_own_text_stays()
    {
        Vault vault = new(["s3cret"]), other = new(["other"]);
        Meta<Vault> meta = Meta.For<Vault>().With(v => v.Keys);

        EqualityContract.Partitions([vault, new(["s3cret"])], [other]);
        Assert.All([vault.ToString(), meta.ToString(vault)], text => Assert.Equal("Vault { Keys = (keys) }", text));
        Assert.All(
            [vault.DifferencesFrom(other), meta.Differences(vault, other)],
            differences => Assert.Equal(
                "Keys: (keys) → (keys) (another value with the same text)", Assert.Single(differences).ToString()));
    }

    [Fact]
    public void Meta_redacts_the_member_before_it()
    {
        // begin-snippet: meta
        Meta<Login> logins = Meta.For<Login>()
            .With(login => login.User, StringComparer.OrdinalIgnoreCase)
            .With(login => login.Password).Redacted();

        Assert.Single(new HashSet<Login>([new("ann", "s3cret"), new("ANN", "s3cret")], logins));
        Assert.Equal("Login { User = ann, Password = *** }", logins.ToString(new("ann", "s3cret")));
        // end-snippet

        MemberDifference difference = Assert.Single(logins.Differences(new("ann", "s3cret"), new("ann", "other")));
        Assert.Equal(("Password: *** → ***", null, null), (difference.ToString(), difference.Left, difference.Right));
        Assert.DoesNotContain("s3cret", Assert.Single(logins.Differences(new("ann", "s3cret"), null)).ToString());
        Assert.Throws<InvalidOperationException>(() => Meta.For<Login>().Redacted());
    }

    [ValueEquality]
    private sealed partial record Handmade
    {
        public partial string Name { get; set; }

        public partial string Name { get => field; set => field = value; }
    }

    private record Shape
    {
        public virtual int Size { get; init; }
    }

    [ValueEquality]
    private sealed partial record Square : Shape
    {
        public override int Size { get; init; }
    }

    [ValueEquality]
    private partial class Box
    {
        public virtual int Size { get; init; }
    }

    private sealed class Crate : Box
    {
        public override int Size { get; init; }
    }

    [ValueEquality]
    private sealed partial record Card
    {
        public string Number { get => "****" + field[^4..]; init; }
    }

    [ValueEquality]
    private partial struct Late
    {
        public string Name { readonly get => field ?? throw new InvalidOperationException(); set; }
    }

    [ValueEquality]
    private sealed partial record Amount(int N)
    {
        public Amount Negated => field ??= new(-N);
    }

    [ValueEquality]
    private sealed partial record Client
    {
        private readonly string _key;

        public Client(string key) => _key = key;
    }

    [ValueEquality]
    private partial class Secret
    {
        public string Value { get; init; }

        public override string ToString() => "(hidden)";
    }

    [ValueEquality]
    private sealed partial class Token : Secret;

    private sealed class Keys : List<string>
    {
        public override string ToString() => "(keys)";
    }

    [ValueEquality]
    private sealed partial record Vault(Keys Keys);

    private sealed record Login(string User, string Password);
}

namespace Unfazed.Tests;

public partial class EqualityAgreementTests
{
    public static TheoryData<string> MemberNames => [.. Shapes.Makers.Keys];

    [Theory]
    [MemberData(nameof(MemberNames))]
    public void Both_forms_keep_the_contract_and_give_the_same_answers(string member)
    {
        var random = new Random(6);
        Shapes[] values = [.. Enumerable.Range(0, 40).Select(_ => Shapes.Makers[member](random))];

        EqualityContract.Holds(values, (x, y) => x == y, (x, y) => x != y);
        EqualityContract.Holds(values, Shapes.Members);
        Assert.All(values, x => Assert.Equal(values.Select(y => x == y), values.Select(y => Shapes.Members.Equals(x, y))));
        Assert.All(values, value => Assert.Equal(value.ToString(), Shapes.Members.ToString(value)));
    }

    [Theory]
    [MemberData(nameof(MemberNames))]
    public void Values_built_alike_are_equal_and_equal_values_print_the_same_letters(string member)
    {
        Shapes[] values = [.. Enumerable.Range(0, 20).Select(seed => Shapes.Makers[member](new Random(seed)))];

        // A set's order and a zero's sign show in the text, and do not count.
        string[] letters = [.. values.Select(value => string.Concat(value.ToString().Replace("-0", "0").Order()))];
        for (int seed = 0; seed < values.Length; seed++)
        {
            Shapes twin = Shapes.Makers[member](new Random(seed));
            Assert.True(twin == values[seed]);
            Assert.All(letters.Where((_, i) => values[i] == twin), text => Assert.Equal(letters[seed], text));
        }
    }

    [Theory]
    [MemberData(nameof(MemberNames))]
    public void Both_forms_find_the_same_differences_and_none_in_equal_values(string member)
    {
        var random = new Random(7);
        Shapes[] values = [.. Enumerable.Range(0, 16).Select(_ => Shapes.Makers[member](random))];

        foreach ((Shapes x, Shapes y) in values.SelectMany(x => values.Select(y => (x, y))))
        {
            IReadOnlyList<MemberDifference> differences = x.DifferencesFrom(y);
            Assert.Equal(x == y, differences.Count == 0);
            Assert.All(differences, difference => Assert.StartsWith(member, difference.Path, StringComparison.Ordinal));
            Assert.Equal(differences.Select(each => each.ToString()), Shapes.Members.Differences(x, y).Select(each => each.ToString()));
        }
    }

    [Fact]
    public void A_type_parameter_compares_by_content()
    {
        EqualityContract.Partitions<Box<List<int[]>>>([new([[1], [2]]), new([[1], [2]])], [new([[1, 2]])], [new([])], [new(null)]);
        Assert.Equal("Box { Value = [[1], [2]] }", new Box<List<int[]>>([[1], [2]]).ToString());
    }

    [Fact]
    public void A_type_parameter_whose_content_is_out_of_reach_is_refused_and_still_prints()
    {
        Box<List<Labels>> box = new([]);

        Assert.Contains("Labels", Assert.Throws<NotSupportedException>(() => box == new Box<List<Labels>>([])).Message);
        Assert.Throws<NotSupportedException>(() => box.GetHashCode());
        Assert.StartsWith("Box { Value = System.", box.ToString());
    }

    [ValueEquality]
    private sealed partial record Box<T>(T Value);
}

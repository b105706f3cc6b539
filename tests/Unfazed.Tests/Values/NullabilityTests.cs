#nullable enable

namespace Unfazed.Tests;

/// <summary>Nullable warnings are on in this file, and are errors, so it also checks the annotations by compiling.</summary>
public class NullabilityTests
{
    [Fact]
    public void IsFailure_and_IsNone_are_the_opposites()
    {
        Result<int>[] results = [Result.Success(1), Result.Failure<int>(new IOException()), default];

        Assert.Equal(
            [null, typeof(IOException), typeof(InvalidOperationException)], results.Select(r => r.IsFailure ? r.Error.GetType() : null));
        Assert.Equal((true, false), (Option.None<string>().IsNone, Option.Some<string?>(null).IsNone));
    }

    [Fact]
    public void IfNotNull_gives_an_action_a_value_that_is_not_null()
    {
        int total = 0;

        foreach (string? text in new[] { "ab", null })
        {
            text.IfNotNull(present => { total += present.Length; });
        }

        Assert.Equal(2, total);
    }

    [Fact]
    public void FlattenValues_takes_collections_that_may_or_may_not_be_null()
    {
        IEnumerable<KeyValuePair<int, string>>[] flattened =
        [
            new Dictionary<int, List<string>?> { [1] = ["a"], [2] = null }.FlattenValues(),
            new Dictionary<int, string[]?> { [1] = ["a"], [2] = null }.FlattenValues(),
            new Dictionary<int, IReadOnlyList<string>?> { [1] = ["a"], [2] = null }.FlattenValues(),
            new Dictionary<int, IEnumerable<string>?> { [1] = ["a"], [2] = null }.FlattenValues(),
            new Dictionary<int, List<string>> { [1] = ["a"] }.FlattenValues(),
            new Dictionary<int, string[]> { [1] = ["a"] }.FlattenValues(),
            new Dictionary<int, IReadOnlyList<string>> { [1] = ["a"] }.FlattenValues(),
            new Dictionary<int, IEnumerable<string>> { [1] = ["a"] }.FlattenValues(),
        ];

        Assert.All(flattened, pairs => Assert.Equal([new(1, "a")], pairs));
    }

    [Fact]
    public void FlattenValues_keeps_the_nullability_of_the_elements()
    {
        var pairs = new Dictionary<int, List<string?>?> { [1] = [null, "a"] }.FlattenValues().ToList();

        // Assigning null compiles only if the inferred value type allows it.
        var value = pairs.Select(pair => pair.Value).ToArray();
        value[1] = null;

        Assert.Equal([new(1, null), new(1, "a")], pairs);
    }
}

// begin-snippet: beside-own-extensions
using Unfazed;

namespace Shop.Customers;

using Company.Common;   // has a WhereNotNull of its own

public static class Names
{
    public static IEnumerable<string> Yours(string?[] names) => names.WhereNotNull();

    public static IEnumerable<string> Ours(string?[] names) => Sequence.WhereNotNull(names);
}
// end-snippet

public class OwnExtensionTests
{
    [Fact]
    public void The_inner_using_wins_and_ours_is_a_static_call()
    {
        Assert.Equal(["b", "a"], Names.Yours(["a", null, "b"]));
        Assert.Equal(["a", "b"], Names.Ours(["a", null, "b"]));
        Assert.Equal([0], default(int[]).OrEmpty());
        Assert.Equal("Own: full", new IOException("full").ToFullString());
    }

    [Fact]
    public void A_pipeline_is_no_sequence_so_it_keeps_our_operators()
    {
        string[] rows = ["1", null, "x", "3"];

        Assert.Equal([1, 3], rows.AsFailable(OnError.Continue).WhereNotNull().Select(int.Parse).ToList());
    }
}

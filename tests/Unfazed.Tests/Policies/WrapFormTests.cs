namespace Unfazed.Tests;

public class WrapFormTests
{
    private readonly List<Exception> _handled = [];

    private ErrorPolicy Policy => OnError.Handle(_handled.Add);

    [Fact]
    public void A_fallback_is_made_of_the_exception_for_0_to_3_arguments()
    {
        string[] fallbacks =
        [
            Policy.Wrap(() => Fail(), e => e.Message)(),
            Policy.Wrap((int a) => Fail(a), e => e.Message)(1),
            Policy.Wrap((int a, int b) => Fail(a, b), Describe)(1, 2),
            Policy.Wrap<int, int, int, string>((a, b, c) => Fail(a, b, c), fallback: Describe)(1, 2, 3),
        ];

        Assert.Equal(["", "1", "12", "123"], fallbacks);
        Assert.Equal(fallbacks, _handled.Select(Describe));
        Assert.Equal("4", Policy.Wrap(object () => Fail(4), e => Describe(e))());
        Assert.Equal(7, Policy.Wrap(() => 7, _ => throw new IOException())());
    }

    [Fact]
    public async Task An_async_fallback_is_too_and_the_function_gets_the_token()
    {
        var token = new CancellationToken(canceled: true);
        Task<string> T(CancellationToken given, params int[] all) =>
            Task.FromException<string>(new IOException(given == token ? string.Concat(all) : "no token"));

        string[] fallbacks =
        [
            await Policy.WrapAsync(ct => T(ct), Describe)(token),
            await Policy.WrapAsync((int a, CancellationToken ct) => T(ct, a), Describe)(1, token),
            await Policy.WrapAsync((int a, int b, CancellationToken ct) => T(ct, a, b), Describe)(1, 2, token),
            await Policy.WrapAsync((int a, int b, int c, CancellationToken ct) => T(ct, a, b, c), Describe)(1, 2, 3, token),
            await Policy.WrapAsync(async ct => await T(ct), e => e.Message)(token),
            await Policy.WrapAsync<int, string>(async (a, ct) => await T(ct, a), Describe)(1, token),
            await Policy.WrapAsync<int, int, string>(async (a, b, ct) => await T(ct, a, b), Describe)(1, 2, token),
            await Policy.WrapAsync<int, int, int, string>(async (a, b, c, ct) => await T(ct, a, b, c), Describe)(1, 2, 3, token),
        ];

        Assert.Equal(["", "1", "12", "123", "", "1", "12", "123"], fallbacks);
        Assert.Equal(fallbacks, _handled.Select(Describe));
    }

    [Fact]
    public void A_fallback_sees_only_handled_failures_and_its_own_exception_keeps_the_failure()
    {
        Assert.Throws<IOException>(Policy.For<FormatException>().Wrap(() => Fail(), Describe));

        var thrown = Assert.Throws<FormatException>(Policy.Wrap(() => Fail(), _ => throw new FormatException()));

        Assert.Same(Assert.Single(_handled), Assert.Single(thrown.GetSuppressed()));
    }

    [Fact]
    public void Wrapped_forms_fit_the_methods_of_a_list()
    {
        var (policy, rows) = (Policy, new List<string> { "30", "x", "-1", "4" });

        // begin-snippet: wrap-forms
        Func<string, string> show = policy.Wrap((string row) => $"{int.Parse(row):000}", fallback: e => e.GetType().Name);

        rows.RemoveAll(policy.WrapPredicate<string>(row => int.Parse(row) < 0, fallback: true));
        rows.Sort(policy.WrapComparison<string>((a, b) => int.Parse(a).CompareTo(int.Parse(b)), fallback: 0));
        // end-snippet

        Assert.Equal(["4", "30"], rows);
        Assert.IsType<FormatException>(Assert.Single(_handled));
        Assert.Equal(("004", nameof(FormatException)), (show("4"), show("x")));
        Assert.Equal(-1, policy.WrapComparison<int>((_, _) => throw new IOException(), -1)(1, 2));
    }

    [Fact]
    public void A_throwing_policy_wraps_them_with_no_fallback()
    {
        var policy = Policy.ThenThrow();
        var isBig = policy.WrapPredicate<string>(row => int.Parse(row) > 9);
        var subtract = policy.WrapComparison<string>((a, b) => int.Parse(a) - int.Parse(b));

        Assert.Equal((true, false, 2), (isBig("10"), isBig("9"), subtract("5", "3")));
        Assert.Throws<FormatException>(() => isBig("x"));
        Assert.Throws<FormatException>(() => subtract("x", "1"));
        Assert.Equal(2, _handled.Count);
    }

    private static string Describe(Exception error) => error.Message;

    private static string Fail(params int[] arguments) => throw new IOException(string.Concat(arguments));
}

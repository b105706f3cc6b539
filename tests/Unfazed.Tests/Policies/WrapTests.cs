namespace Unfazed.Tests;

public class WrapTests
{
    private readonly List<string> _handled = [];

    private ErrorPolicy Policy => OnError.Handle(e => _handled.Add(e.Message));

    [Fact]
    public void Actions_and_functions_of_0_to_3_arguments_get_them_in_order()
    {
        Policy.Wrap(() => Fail())();
        Policy.Wrap<int>(a => Fail(a))(1);
        Policy.Wrap<int, int>((a, b) => Fail(a, b))(1, 2);
        Policy.Wrap<int, int, int>((a, b, c) => Fail(a, b, c))(1, 2, 3);

        Assert.Equal("none", Policy.Wrap(() => Fail(), "none")());
        Assert.Equal("none", Policy.Wrap((int a) => Fail(a), "none")(1));
        Assert.Equal("none", Policy.Wrap((int a, int b) => Fail(a, b), "none")(1, 2));
        Assert.Equal("none", Policy.Wrap((int a, int b, int c) => Fail(a, b, c), "none")(1, 2, 3));
        Assert.Equal(["", "1", "12", "123", "", "1", "12", "123"], _handled);
    }

    [Fact]
    public void A_throwing_policy_wraps_functions_with_no_fallback()
    {
        var policy = Policy.ThenThrow();

        Assert.Equal("0", policy.Wrap(() => "0")());
        Assert.Equal("1", policy.Wrap((int a) => $"{a}")(1));
        Assert.Equal("12", policy.Wrap((int a, int b) => $"{a}{b}")(1, 2));
        Assert.Throws<IOException>(() => policy.Wrap((int a, int b, int c) => Fail(a, b, c))(1, 2, 3));
        Assert.Equal(["123"], _handled);
    }

    [Fact]
    public async Task Async_lambdas_of_0_to_3_arguments_get_them_and_the_token()
    {
        var token = new CancellationToken(canceled: true);
        Task<string> T(CancellationToken given, params int[] all) =>
            Task.FromException<string>(new IOException(given == token ? string.Concat(all) : "no token"));
        ValueTask<string> V(CancellationToken given, params int[] all) => new(T(given, all));
        var throwing = Policy.ThenThrow();

        await Policy.WrapAsync(ct => (Task)T(ct))(token);
        await Policy.WrapAsync((int a, CancellationToken ct) => (Task)T(ct, a))(1, token);
        await Policy.WrapAsync((int a, int b, CancellationToken ct) => (Task)T(ct, a, b))(1, 2, token);
        await Policy.WrapAsync((int a, int b, int c, CancellationToken ct) => (Task)T(ct, a, b, c))(1, 2, 3, token);
        await Policy.WrapAsync(async ct => await T(ct))(token);
        await Policy.WrapAsync<int>(async (a, ct) => await T(ct, a))(1, token);
        await Policy.WrapAsync<int, int>(async (a, b, ct) => await T(ct, a, b))(1, 2, token);
        await Policy.WrapAsync<int, int, int>(async (a, b, c, ct) => await T(ct, a, b, c))(1, 2, 3, token);
        string[] fallbacks =
        [
            await Policy.WrapAsync(ct => T(ct), "a")(token),
            await Policy.WrapAsync((int a, CancellationToken ct) => T(ct, a), "b")(1, token),
            await Policy.WrapAsync((int a, int b, CancellationToken ct) => T(ct, a, b), "c")(1, 2, token),
            await Policy.WrapAsync((int a, int b, int c, CancellationToken ct) => T(ct, a, b, c), "d")(1, 2, 3, token),
            await Policy.WrapAsync(ct => V(ct), "e")(token),
            await Policy.WrapAsync((int a, CancellationToken ct) => V(ct, a), "f")(1, token),
            await Policy.WrapAsync((int a, int b, CancellationToken ct) => V(ct, a, b), "g")(1, 2, token),
            await Policy.WrapAsync((int a, int b, int c, CancellationToken ct) => V(ct, a, b, c), "h")(1, 2, 3, token),
        ];
        await Throwing.CaughtAsync(() => throwing.WrapAsync(ct => T(ct))(token));
        await Throwing.CaughtAsync(() => throwing.WrapAsync((int a, CancellationToken ct) => T(ct, a))(1, token));
        await Throwing.CaughtAsync(() => throwing.WrapAsync((int a, int b, CancellationToken ct) => T(ct, a, b))(1, 2, token));
        await Throwing.CaughtAsync(() => throwing.WrapAsync((int a, int b, int c, CancellationToken ct) => T(ct, a, b, c))(1, 2, 3, token));
        await Throwing.CaughtAsync(() => throwing.WrapAsync(ct => V(ct))(token).AsTask());
        await Throwing.CaughtAsync(() => throwing.WrapAsync((int a, CancellationToken ct) => V(ct, a))(1, token).AsTask());
        await Throwing.CaughtAsync(() => throwing.WrapAsync((int a, int b, CancellationToken ct) => V(ct, a, b))(1, 2, token).AsTask());
        await Throwing.CaughtAsync(
            () => throwing.WrapAsync((int a, int b, int c, CancellationToken ct) => V(ct, a, b, c))(1, 2, 3, token).AsTask());

        Assert.Equal("abcdefgh", string.Concat(fallbacks));
        Assert.Equal(Enumerable.Repeat<string[]>(["", "1", "12", "123"], 6).SelectMany(round => round), _handled);
    }

    private static string Fail(params int[] arguments) => throw new IOException(string.Concat(arguments));
}

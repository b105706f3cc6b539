namespace Unfazed.Tests;

/// <summary>Calls a retry's sync or async method, so that one test covers both.</summary>
internal static class RetryCores
{
    public static Retry AtOnce { get; } = new() { Delay = TimeSpan.Zero };

    public static async Task<T> Get<T>(bool async, Retry retry, Func<T> action, CancellationToken token = default) =>
        async ? await retry.GetAsync(_ => ValueTask.FromResult(action()), token) : retry.Get(action, token);

    public static async Task<Option<T>> Until<T>(
        bool async, Retry retry, Func<T> action, Func<T, bool> accept, CancellationToken token = default) =>
        async ? await retry.UntilAsync(_ => ValueTask.FromResult(action()), accept, token) : retry.Until(action, accept, token);

    public static async Task<T> GetUntil<T>(bool async, Retry retry, Func<T> action, Func<T, bool> accept) =>
        async ? await retry.GetUntilAsync(_ => ValueTask.FromResult(action()), accept) : retry.GetUntil(action, accept);
}

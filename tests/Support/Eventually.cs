namespace Unfazed.Tests;

internal static class Eventually
{
    /// <summary>Waits for a state that nothing signals, such as a line in another process's log.</summary>
    public static Task HoldsAsync(Func<bool> condition, Func<string> describe = null) =>
        HoldsAsync(() => Task.FromResult(condition()), describe);

    public static async Task HoldsAsync(Func<Task<bool>> condition, Func<string> describe = null)
    {
        using var patience = new CancellationTokenSource(Throwing.Patience);
        while (!await condition())
        {
            if (patience.IsCancellationRequested)
            {
                Assert.Fail($"Waited in vain. {describe?.Invoke()}");
            }

            await Task.Delay(10);
        }
    }
}

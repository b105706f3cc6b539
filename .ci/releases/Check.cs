using System.Runtime.CompilerServices;

internal static class Check
{
    public static void Expect<T>(T expected, T actual, [CallerArgumentExpression(nameof(actual))] string code = "")
    {
        if (!Equals(expected, actual))
        {
            throw new InvalidOperationException($"Expected {expected}, but got {actual} from {code}.");
        }
    }

    public static TException Throws<TException>(Action action, [CallerArgumentExpression(nameof(action))] string code = "")
        where TException : Exception
    {
        try
        {
            action();
        }
        catch (TException e)
        {
            return e;
        }

        throw new InvalidOperationException($"Expected {typeof(TException).Name} from {code}.");
    }

    public static TException ThrowsLater<TException>(Func<Task> action, [CallerArgumentExpression(nameof(action))] string code = "")
        where TException : Exception => Throws<TException>(() => action().GetAwaiter().GetResult(), code);

    public static void ExpectItems<T>(string expected, IEnumerable<T> actual, [CallerArgumentExpression(nameof(actual))] string code = "") =>
        Expect(expected, string.Join(' ', actual), code);
}

namespace Unfazed;

internal static class KeyErrors
{
    public static InvalidOperationException Null(string collector) =>
        new($"The key selector of {collector} returned null, and a dictionary cannot hold a null key. Filter such items out with Where.");

    public static InvalidOperationException Duplicate(object key) =>
        new($"ToDictionary met the duplicate key '{key}'. Pass a merge function, or use GroupBy.");
}

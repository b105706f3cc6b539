namespace Unfazed;

/// <summary>
/// One level of nesting in a text. The levels are counted per thread, because a cycle may pass through any type's <c>ToString</c>.
/// </summary>
internal readonly ref struct TextLevel
{
    private const int MaxDepth = 64;

    // Depth alone would let a densely linked graph print each of its exponentially many paths.
    private const int MaxLevelsPerText = 2_000;

    [ThreadStatic]
    private static List<(object? Value, object? Printer)>? _path;

    [ThreadStatic]
    private static int _entered;

    private TextLevel(bool isOpen) => IsOpen = isOpen;

    /// <summary>False where the text must be cut short.</summary>
    public bool IsOpen { get; }

    /// <summary>
    /// A value that comes back to the same printer is a cycle. Another printer, such as its base type's, may still describe it.
    /// </summary>
    public static TextLevel Enter(object? value = null, object? printer = null)
    {
        List<(object? Value, object? Printer)> path = _path ??= [];
        _entered = path.Count == 0 ? 0 : _entered;
        if (path.Count == MaxDepth || _entered == MaxLevelsPerText
            || (value is not null && path.Exists(level => level.Value == value && level.Printer == printer)))
        {
            return new(isOpen: false);
        }

        _entered++;
        path.Add((value, printer));
        return new(isOpen: true);
    }

    public void Dispose()
    {
        if (IsOpen)
        {
            _path!.RemoveAt(_path.Count - 1);
        }
    }
}

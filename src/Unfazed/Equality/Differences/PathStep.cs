using System.Globalization;
using System.Text;

namespace Unfazed;

/// <summary>One step of a difference's path. Most lead to no difference, so a step becomes text only when one is found.</summary>
internal readonly struct PathStep
{
    private readonly string? _member;
    private readonly int _index;
    private readonly Func<string>? _key;

    private PathStep(string? member, int index, Func<string>? key)
    {
        _member = member;
        _index = index;
        _key = key;
    }

    public static PathStep Member(string name) => new(name, 0, null);

    public static PathStep Index(int index) => new(null, index, null);

    public static PathStep Key(Func<string> text) => new(null, 0, text);

    public static string Join(List<PathStep> steps)
    {
        var path = new StringBuilder();
        foreach (PathStep step in steps)
        {
            if (step._member is null)
            {
                path.Append('[').Append(step._key?.Invoke() ?? step._index.ToString(CultureInfo.InvariantCulture)).Append(']');
            }
            else
            {
                path.Append(path.Length == 0 ? "" : ".").Append(step._member);
            }
        }

        return path.ToString();
    }
}

using System.Text;

namespace Unfazed;

/// <summary>Applies a rule to the value in an option or a result. One that holds no value is left to its own methods.</summary>
internal sealed class HeldRule<THolder, T>(string label, Func<THolder, Option<T>> read, IContentRule<T> rule)
    : IContentRule<THolder>, IHasParts<THolder>
{
    private static OwnRule<THolder> Own => OwnRule<THolder>.Instance;

    public bool AreEqual(THolder? x, THolder? y) =>
        Held(x).TryGetValue(out T? left) && Held(y).TryGetValue(out T? right) ? rule.AreEqual(left, right) : Own.AreEqual(x, y);

    public int Hash(THolder? value) => Held(value).TryGetValue(out T? held) ? rule.Hash(held) : Own.Hash(value);

    public void Print(StringBuilder text, THolder? value)
    {
        if (Held(value).TryGetValue(out T? held))
        {
            rule.Print(text.Append(label).Append('('), held);
            text.Append(')');
        }
        else
        {
            Own.Print(text, value);
        }
    }

    public bool CompareParts(THolder x, THolder y, DifferenceFinder finder)
    {
        // A null is shown in its holder, or Some(null) would read as a missing option.
        if (!Held(x).TryGetValue(out T? left) || !Held(y).TryGetValue(out T? right) || left is null || right is null)
        {
            return false;
        }

        finder.Compare(left, right, rule);
        return true;
    }

    private Option<T> Held(THolder? holder) => holder is null ? default : read(holder);
}

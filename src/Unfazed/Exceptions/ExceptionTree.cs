namespace Unfazed;

/// <summary>An exception, its causes and what is suppressed on them, in printing order. Ends on cycles and deep chains.</summary>
internal static class ExceptionTree
{
    private const string CausedBy = "Caused by: ";
    private const string Suppressed = "Suppressed: ";

    public enum Kind
    {
        /// <summary>An exception that is met for the first time.</summary>
        First,

        /// <summary>An exception that was met before.</summary>
        Repeat,

        /// <summary>An exception that is named only to say where the suppressed ones hang.</summary>
        Owner,

        /// <summary>The count of suppressed exceptions that their owner did not keep.</summary>
        NotKept,
    }

    public static IEnumerable<Node> Whole(Exception exception) => Walk([new(Kind.First, "", exception, 0)], []);

    /// <summary>What <see cref="Exception.ToString"/> leaves out, under the exception and the causes that it hangs on.</summary>
    public static IEnumerable<Node> SuppressedOn(Exception exception)
    {
        Exception[] chain = [.. exception.CausalChain()];
        var owners = chain.Skip(1).Where(HasOwnSuppressed).Select(cause => new Node(Kind.Owner, CausedBy, cause, 0));
        return Walk(owners.Prepend(new(Kind.Owner, "", exception, 0)), chain);
    }

    /// <summary>Whether anything is suppressed on the exception or its causes. An ordinary chain costs no allocation.</summary>
    public static bool HasSuppressed(Exception exception)
    {
        const int OrdinaryDepth = 16;
        var next = exception;
        for (int depth = 0; depth < OrdinaryDepth && next is not (null or AggregateException); depth++, next = next.InnerException)
        {
            if (HasOwnSuppressed(next))
            {
                return true;
            }
        }

        return next is not null && next.CausalChain().Any(HasOwnSuppressed);
    }

    private static bool HasOwnSuppressed(Exception exception) => SuppressedList.Read(exception) is not ([], 0);

    private static IEnumerable<Node> Walk(IEnumerable<Node> roots, Exception[] shownElsewhere)
    {
        var met = new HashSet<Exception>(shownElsewhere, ReferenceEqualityComparer.Instance);
        var pending = new Stack<Node>(roots.Reverse());
        while (pending.TryPop(out var next))
        {
            var node = next.Kind is Kind.First && !met.Add(next.Exception!) ? next with { Kind = Kind.Repeat } : next;
            yield return node;
            foreach (var child in Children(node).Reverse())
            {
                pending.Push(child);
            }
        }
    }

    private static IEnumerable<Node> Children(Node node)
    {
        if (node.Kind is Kind.Repeat or Kind.NotKept)
        {
            yield break;
        }

        var (kept, dropped) = SuppressedList.Read(node.Exception!);
        foreach (var other in kept)
        {
            yield return new(Kind.First, Suppressed, other, node.Depth + 1);
        }

        if (dropped > 0)
        {
            yield return new(Kind.NotKept, Suppressed, null, node.Depth + 1, dropped);
        }

        foreach (var cause in node.Kind is Kind.First ? node.Exception!.DirectCauses() : [])
        {
            yield return new(Kind.First, CausedBy, cause, node.Depth);
        }
    }

    public readonly record struct Node(Kind Kind, string Relation, Exception? Exception, int Depth, long NotKept = 0)
    {
        public string Title(Func<Exception, string> message) => Exception is null
            ? $"{Relation}{NotKept} more, not kept"
            : $"{Relation}{ExceptionText.TypeName(Exception)}: {message(Exception)}{(Kind is Kind.Repeat ? " (shown above)" : "")}";
    }
}

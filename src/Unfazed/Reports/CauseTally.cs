using System.Runtime.InteropServices;

namespace Unfazed;

/// <summary>How many failures had one cause, and the first of them in source order, without its item.</summary>
/// <param name="Type">The type of their exceptions.</param>
/// <param name="Key">From <see cref="Cause.WriteKey"/>; null for the failures of this type whose causes found no room.</param>
/// <param name="First">The one with the lowest index.</param>
/// <param name="Count">How many there were.</param>
internal record struct CauseCount(Type Type, string? Key, Failure First, long Count);

/// <summary>Counts failures by cause, in bounded memory. Those that find no room at all are left uncounted. Not thread-safe.</summary>
/// <param name="keepsLabels">False where no item may be kept alive, since a label can be the item itself.</param>
internal sealed class CauseTally(bool keepsLabels)
{
    private const int MaxCauses = 100;
    private const int MaxKeyLength = 256;
    private const int NoRoom = -1;

    // Messages that name their item without quotes would otherwise take all the room, and hide a later type or code.
    private const int MaxMessagesOfType = 20;

    private readonly List<CauseCount> _causes = [];

    // Failures that cost only nanoseconds repeat one constant message, whose pattern need not be written again.
    private (Type? Type, string? Message, int Place) _last;

    public static CauseCount[] Of(IEnumerable<Failure> failures)
    {
        var tally = new CauseTally(keepsLabels: true);
        foreach (var failure in failures)
        {
            tally.Add(failure);
        }

        return tally.Snapshot();
    }

    public void Add(Failure failure)
    {
        var type = failure.Exception.GetType();
        string? message = Cause.MessageIfAll(failure.Exception);
        if (message is null || !ReferenceEquals(message, _last.Message) || type != _last.Type)
        {
            _last = (type, message, PlaceOf(failure, type));
        }

        if (_last.Place != NoRoom)
        {
            ref var cause = ref CollectionsMarshal.AsSpan(_causes)[_last.Place];
            cause.Count++;
            if (failure.Index < cause.First.Index)
            {
                cause.First = WithoutItem(failure);
            }
        }
    }

    /// <summary>A copy that later failures do not change.</summary>
    public CauseCount[] Snapshot() => [.. _causes];

    /// <summary>Where the failure is to be counted, which may be a new place.</summary>
    private int PlaceOf(Failure failure, Type type)
    {
        var key = new MessagePattern(stackalloc char[MaxKeyLength]);
        bool hasCode = Cause.WriteKey(failure.Exception, ref key);

        var causes = CollectionsMarshal.AsSpan(_causes);
        int ofType = 0, various = NoRoom;
        for (int i = 0; i < causes.Length; i++)
        {
            if (causes[i].Type != type)
            {
                continue;
            }

            ofType++;
            if (causes[i].Key is not { } known)
            {
                various = i;
            }
            else if (key.Text.SequenceEqual(known))
            {
                return i;
            }
        }

        bool standsAlone = hasCode || ofType < MaxMessagesOfType;
        if (causes.Length == MaxCauses || (!standsAlone && various != NoRoom))
        {
            return various;
        }

        _causes.Add(new(type, standsAlone ? key.Text.ToString() : null, WithoutItem(failure), Count: 0));
        return _causes.Count - 1;
    }

    private Failure WithoutItem(Failure failure) =>
        new(failure.Index, item: null, failure.Error) { Label = keepsLabels ? failure.Label : null };
}

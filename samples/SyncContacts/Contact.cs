namespace SyncContacts;

internal sealed record Contact(int Id, string Email)
{
    /// <summary>One in a hundred has a mistyped address.</summary>
    public static IEnumerable<Contact> MakeUp(int count) =>
        Enumerable.Range(1, count).Select(id => new Contact(id, id % 100 == 37 ? $"user{id}.example.com" : $"user{id}@example.com"));
}

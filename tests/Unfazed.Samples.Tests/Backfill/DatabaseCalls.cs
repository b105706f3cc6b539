using Backfill;
using Microsoft.EntityFrameworkCore;

namespace Unfazed.Samples.Tests;

/// <summary>Each way in which a job reaches its database. They wrap the driver's exception differently.</summary>
internal static class DatabaseCalls
{
    public static IReadOnlyList<Func<ContactsDb, Task>> Writes { get; } =
    [
        PlainCommandAsync,
        db => db.SaveEmailsAsync([Contact(1), Contact(2)], default),
        db => db.Contacts.ExecuteUpdateAsync(row => row.SetProperty(contact => contact.Typed, "")),
    ];

    public static IReadOnlyList<Func<ContactsDb, Task>> All { get; } = [.. Writes, db => db.NextPageAsync(0, default)];

    /// <summary>Makes the calls at once, each on a context of its own. Every one must fail.</summary>
    public static Task<Exception[]> FailAsync(Func<ContactsDb> open, IReadOnlyList<Func<ContactsDb, Task>> calls = null) =>
        Task.WhenAll((calls ?? All).Select(call => Throwing.CaughtAsync(() => Task.Run(async () =>
        {
            await using var db = open();
            await call(db);
        }))));

    private static Contact Contact(int row) =>
        new Contact { Id = BackfillRows.IdOf(row), Typed = $"Contact {row} <User{row}@Example.com>" }.WithEmail();

    private static async Task PlainCommandAsync(ContactsDb db)
    {
        var connection = db.Database.GetDbConnection();
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = "UPDATE backfill_contacts SET typed = ''";
        await command.ExecuteNonQueryAsync();
    }
}

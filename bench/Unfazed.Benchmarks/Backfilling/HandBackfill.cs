using System.Diagnostics;
using Backfill;
using Microsoft.EntityFrameworkCore;

namespace Unfazed.Benchmarks;

/// <summary>
/// The sample's job as a plain keyset loop, over the same queries. It also halves a failed chunk and saves a checkpoint once a second,
/// so the database does the same work. It has no budget, and waits out no outage.
/// </summary>
internal sealed class HandBackfill(ContactsDb db)
{
    private const int ChunkSize = 500;

    public async Task RunAsync()
    {
        long lastId = await db.LastIdAsync();
        var sinceCheckpoint = Stopwatch.StartNew();
        while (await db.NextPageAsync(lastId, default) is [.., var last] page)
        {
            List<Contact> converted = new(page.Count);
            foreach (var contact in page)
            {
                try
                {
                    converted.Add(contact.WithEmail());
                }
                catch (FormatException e)
                {
                    await db.RejectAsync(contact, e, default);
                }
            }

            foreach (var chunk in converted.Chunk(ChunkSize))
            {
                await SaveAsync(chunk);
            }

            lastId = last.Id;
            if (sinceCheckpoint.Elapsed.TotalSeconds >= 1)
            {
                await db.SaveLastIdAsync(lastId, default);
                sinceCheckpoint.Restart();
            }
        }

        await db.SaveLastIdAsync(lastId, default);
    }

    private async Task SaveAsync(Contact[] chunk)
    {
        try
        {
            await db.SaveEmailsAsync(chunk, default);
        }
        catch (DbUpdateException e) when (Databases.IsRowsFault(e))
        {
            if (chunk is [var alone])
            {
                await db.RejectAsync(alone, e, default);
                return;
            }

            await SaveAsync(chunk[..(chunk.Length / 2)]);
            await SaveAsync(chunk[(chunk.Length / 2)..]);
        }
    }
}

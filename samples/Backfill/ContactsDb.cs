using Microsoft.EntityFrameworkCore;

namespace Backfill;

/// <summary>What the job reads and writes. Every write is harmless to repeat.</summary>
internal sealed class ContactsDb(DbContextOptions options) : DbContext(options)
{
    public DbSet<Contact> Contacts => Set<Contact>();

    public DbSet<Rejection> Rejected => Set<Rejection>();

    public DbSet<Checkpoint> Checkpoints => Set<Checkpoint>();

    // begin-snippet: backfill-fetch
    public Task<List<Contact>> NextPageAsync(long afterId, CancellationToken token) => Contacts
        .AsNoTracking()
        .Where(contact => contact.Id > afterId && contact.Email == null && !Rejected.Any(row => row.Id == contact.Id))
        .OrderBy(contact => contact.Id)
        .Take(1000)
        .ToListAsync(token);
    // end-snippet

    // begin-snippet: backfill-writes
    public async Task SaveEmailsAsync(IReadOnlyList<Contact> contacts, CancellationToken token)
    {
        try
        {
            foreach (var contact in contacts)
            {
                Entry(contact).Property(c => c.Email).IsModified = true;
            }

            await SaveChangesAsync(token);   // one transaction
        }
        finally
        {
            ChangeTracker.Clear();   // or the next save would send the failed rows again
        }
    }

    public Task RejectAsync(Contact contact, Exception cause, CancellationToken token) => Database.ExecuteSqlAsync(
        $"INSERT INTO backfill_rejected (id, cause) VALUES ({contact.Id}, {cause.GetBaseException().Message}) ON CONFLICT DO NOTHING",
        token);

    public Task SaveLastIdAsync(long id, CancellationToken token) =>
        Checkpoints.ExecuteUpdateAsync(row => row.SetProperty(c => c.LastId, id), token);
    // end-snippet

    public Task<long> LastIdAsync() => Checkpoints.Select(row => row.LastId).SingleAsync();
}

using System.ComponentModel.DataAnnotations;
using System.ComponentModel.DataAnnotations.Schema;
using System.Net.Mail;

namespace Backfill;

[Table("backfill_contacts")]
internal sealed record Contact
{
    [Column("id")]
    public long Id { get; init; }

    /// <summary>The address as someone typed it. If it is edited after it was read, the save fails and writes nothing stale.</summary>
    [Column("typed"), ConcurrencyCheck]
    public required string Typed { get; init; }

    /// <summary>The new column, which is unique.</summary>
    [Column("email")]
    public string? Email { get; init; }

    public Contact WithEmail() => MailAddress.TryCreate(Typed, out var address)
        ? this with { Email = address.Address.ToLowerInvariant() }
        : throw new FormatException($"'{Typed}' is not an email address.");
}

[Table("backfill_rejected")]
internal sealed record Rejection([property: Column("id")] long Id, [property: Column("cause")] string Cause);

[Table("backfill_checkpoint")]
internal sealed record Checkpoint([property: Column("id")] int Id, [property: Column("last_id")] long LastId);

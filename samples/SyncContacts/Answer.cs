using System.Net;

namespace SyncContacts;

/// <summary>What the bulk endpoint says about one contact.</summary>
internal sealed record Answer(int Id, HttpStatusCode Status, string Reason);

using System.Net;
using System.Net.Http.Json;
using Unfazed;

namespace SyncContacts;

/// <summary>The client. It makes each request once, and leaves waiting and repeating to the pipeline.</summary>
internal sealed class ContactsApi(Uri address) : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };

    public async Task SendAsync(Contact contact, CancellationToken token)
    {
        using var response = await _http.PostAsJsonAsync("contacts", contact, token);
        await ApiException.ThrowIfFailedAsync(response, token);
    }

    // begin-snippet: api-bulk-call
    public async Task<Result<int>[]> SendBulkAsync(IReadOnlyList<Contact> contacts, CancellationToken token)
    {
        using var response = await _http.PostAsJsonAsync("contacts/bulk", contacts, token);
        await ApiException.ThrowIfFailedAsync(response, token);

        Answer[] answers = await response.Content.ReadFromJsonAsync<Answer[]>(token) ?? [];
        return Array.ConvertAll(answers, answer => answer.Status == HttpStatusCode.OK
            ? Result.Success(answer.Id)
            : Result.Failure<int>(new ApiException(answer.Status, answer.Reason)));
    }
    // end-snippet

    public void Dispose() => _http.Dispose();
}

using System.Net;

namespace SyncContacts;

// begin-snippet: api-exception
internal sealed class ApiException(HttpStatusCode status, string reason, TimeSpan? retryAfter = null)
    : HttpRequestException($"{(int)status}: {reason}", null, status)
{
    public TimeSpan? RetryAfter => retryAfter;

    public static async Task ThrowIfFailedAsync(HttpResponseMessage response, CancellationToken token)
    {
        if (!response.IsSuccessStatusCode)
        {
            // The header holds seconds or a date. A date goes by the server's clock, which may differ from ours.
            var header = response.Headers.RetryAfter;
            TimeSpan? wait = header?.Delta ?? header?.Date - (response.Headers.Date ?? DateTimeOffset.UtcNow);
            throw new ApiException(response.StatusCode, await response.Content.ReadAsStringAsync(token), wait);
        }
    }
}
// end-snippet

using System.Data.Common;
using System.Net;
using System.Net.Sockets;

namespace Unfazed;

/// <summary>Tells a service that is down from an item that is bad.</summary>
public static class OutageExceptions
{
    /// <summary>
    /// Whether the exception or a cause is an <see cref="HttpRequestException"/> for a failed connection or with status 429, 502, 503 or
    /// 504, a <see cref="SocketException"/>, or a <see cref="DbException"/> that <see cref="DbException.IsTransient"/>.
    /// </summary>
    /// <remarks>
    /// A timeout is none unless a driver calls it transient, since one slow item causes it as well. Neither is a
    /// cancellation, whatever it did to the connection.
    /// </remarks>
    public static bool IsOutage(this Exception exception) =>
        exception.CausalChain().TakeWhile(static cause => cause is not OperationCanceledException).Any(ShowsOutage);

    private static bool ShowsOutage(Exception cause) => cause switch
    {
        HttpRequestException { StatusCode: { } status } => status is HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway
            or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout,

        // An HTTP/1.1 connection names each failure of its own, so one that it cannot name is the request's. Other code may name none.
        HttpRequestException { HttpRequestError: HttpRequestError.Unknown } request =>
            request.StackTrace?.Contains("System.Net.Http.HttpConnection.", StringComparison.Ordinal) is not true,
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } request => request.InnerException is IOException,
        HttpRequestException request => request.HttpRequestError is HttpRequestError.NameResolutionError
            or HttpRequestError.ConnectionError or HttpRequestError.ResponseEnded,
        HttpIOException body => body.HttpRequestError == HttpRequestError.ResponseEnded,

        // That one is how a socket says that our own side cancelled.
        SocketException socket => socket.SocketErrorCode != SocketError.OperationAborted,
        DbException database => database.IsTransient,
        _ => false,
    };
}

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
    /// <remarks>A timeout is none, since one slow item causes it as well.</remarks>
    public static bool IsOutage(this Exception exception) => exception.CausalChain().Any(cause => cause switch
    {
        HttpRequestException { StatusCode: { } status } => status is HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway
            or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout,
        HttpRequestException request => request.HttpRequestError is HttpRequestError.Unknown or HttpRequestError.NameResolutionError
            or HttpRequestError.ConnectionError or HttpRequestError.ResponseEnded,

        // That one is how a socket says that our own side cancelled.
        SocketException socket => socket.SocketErrorCode != SocketError.OperationAborted,
        DbException database => database.IsTransient,
        _ => false,
    });
}

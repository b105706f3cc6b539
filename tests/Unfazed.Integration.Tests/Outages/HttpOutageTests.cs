using System.Net;
using System.Net.Http.Json;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Unfazed.Integration.Tests;

/// <summary><c>IsOutage</c> on what <see cref="HttpClient"/> throws at a socket on loopback that misbehaves.</summary>
public sealed class HttpOutageTests : IDisposable
{
    private const string HalfABody = "HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\n[1,";

    // Bound from the start, so that the port is ours even in a test that never listens.
    private readonly Socket _server = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly SocketsHttpHandler _handler = new() { UseProxy = false };
    private readonly HttpClient _http;

    public HttpOutageTests()
    {
        _server.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        _http = new(_handler) { BaseAddress = new($"http://{_server.LocalEndPoint}") };
    }

    private Uri SecureAddress => new($"https://{_server.LocalEndPoint}");

    public void Dispose()
    {
        _http.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData(429, true)]
    [InlineData(502, true)]
    [InlineData(503, true)]
    [InlineData(504, true)]
    [InlineData(400, false)]
    [InlineData(401, false)]
    [InlineData(404, false)]
    [InlineData(408, false)]
    [InlineData(500, false)]
    public async Task A_status_counts_if_it_says_to_come_back_later(int status, bool isOutage)
    {
        Serve(Reply($"HTTP/1.1 {status} Whatever\r\nContent-Length: 0\r\n\r\n"));

        await AssertAsync<HttpRequestException>(isOutage, () => _http.GetStringAsync("/"));
    }

    [Fact]
    public Task A_refused_connection_is_an_outage() => AssertAsync<HttpRequestException>(isOutage: true, PostAsync);

    [Theory]
    [InlineData("", false)]
    [InlineData("", true)]
    [InlineData("HTTP/1.1 200 OK\r\nContent-", false)]
    [InlineData(HalfABody, false)]
    [InlineData(HalfABody, true)]
    public async Task A_connection_that_ends_before_the_answer_does_is_an_outage(string sent, bool isReset)
    {
        Serve(Reply(sent, isReset));

        await AssertAsync<HttpRequestException>(isOutage: true, PostAsync);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task So_is_one_that_ends_in_a_body_that_is_streamed(bool isReset)
    {
        Serve(Reply(HalfABody, isReset));

        await AssertAsync<Exception>(isOutage: true, () => _http.GetFromJsonAsync<int[]>("/"));
    }

    [Fact]
    public async Task So_is_one_that_ends_in_the_tls_handshake()
    {
        Serve(Reply(""));

        await AssertAsync<HttpRequestException>(isOutage: true, () => _http.GetStringAsync(SecureAddress));
    }

    [Fact]
    public async Task So_is_an_http2_connection_that_ends()
    {
        Serve(Reply(""));
        (_http.DefaultRequestVersion, _http.DefaultVersionPolicy) = (HttpVersion.Version20, HttpVersionPolicy.RequestVersionExact);

        await AssertAsync<HttpRequestException>(isOutage: true, PostAsync);
    }

    [Fact]
    public async Task A_certificate_that_is_not_trusted_is_none()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Serve(async client =>
        {
            await using var tls = new SslStream(new NetworkStream(client));
            await tls.AuthenticateAsServerAsync(certificate);
            _ = await tls.ReadAsync(new byte[1]);
        });

        await AssertAsync<HttpRequestException>(isOutage: false, () => _http.GetStringAsync(SecureAddress));
    }

    [Theory]
    [InlineData("This is not HTTP.\r\n\r\n")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 6\r\n\r\n<html>")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: 6\r\n\r\n[1, 2]")]
    public async Task An_answer_that_cannot_be_read_is_none(string sent)
    {
        _handler.AutomaticDecompression = DecompressionMethods.All;
        Serve(Reply(sent));

        await AssertAsync<Exception>(isOutage: false, () => _http.GetFromJsonAsync<int[]>("/"));
    }

    [Fact]
    public async Task An_answer_that_is_too_large_is_none()
    {
        _http.MaxResponseContentBufferSize = 10;
        Serve(Reply(HalfABody));

        await AssertAsync<HttpRequestException>(isOutage: false, PostAsync);
    }

    [Fact]
    public async Task A_header_that_cannot_be_sent_is_none()
    {
        _server.Listen();
        _http.DefaultRequestHeaders.Add("X-Name", "Zoë");

        await AssertAsync<HttpRequestException>(isOutage: false, PostAsync);
    }

    [Fact]
    public async Task A_body_of_the_wrong_length_is_none()
    {
        _server.Listen();
        using var content = new StringContent("short") { Headers = { ContentLength = 100 } };

        await AssertAsync<HttpRequestException>(isOutage: false, () => _http.PostAsync("/", content));
    }

    [Fact]
    public async Task An_upload_whose_own_stream_fails_is_none()
    {
        _server.Listen();
        var file = new System.IO.Pipelines.Pipe();
        await file.Writer.CompleteAsync(new IOException("The disk cannot be read."));
        using var content = new StreamContent(file.Reader.AsStream());

        await AssertAsync<HttpRequestException>(isOutage: false, () => _http.PostAsync("/", content));
    }

    [Fact]
    public async Task The_clients_timeout_is_none()
    {
        _server.Listen();
        _http.Timeout = TimeSpan.FromMilliseconds(50);

        await AssertAsync<TaskCanceledException>(isOutage: false, PostAsync);
    }

    [Fact]
    public async Task Cancelling_a_request_that_waits_for_its_answer_is_none()
    {
        using var stop = new CancellationTokenSource();
        Serve(async client =>
        {
            await client.ReceiveAsync(new byte[4096]);
            await stop.CancelAsync();
            await client.ReceiveAsync(new byte[4096]);
        });

        await AssertAsync<TaskCanceledException>(isOutage: false, () => _http.GetStringAsync("/", stop.Token));
    }

    private static async Task AssertAsync<TException>(bool isOutage, Func<Task> call)
    {
        var thrown = await Throwing.CaughtAsync(call);

        Assert.IsAssignableFrom<TException>(thrown);
        Assert.True(thrown.IsOutage() == isOutage, $"{(thrown as HttpRequestException)?.HttpRequestError} {thrown}");
    }

    private static Func<Socket, Task> Reply(string text, bool thenResets = false) => async client =>
    {
        await client.ReceiveAsync(new byte[4096]);
        await client.SendAsync(Encoding.ASCII.GetBytes(text));
        if (thenResets)
        {
            client.Close(timeout: 0);
            return;
        }

        // Closing with bytes unread would reset the connection.
        client.Shutdown(SocketShutdown.Send);
        await new NetworkStream(client).CopyToAsync(Stream.Null);
    };

    private Task PostAsync() => _http.PostAsync("/", new StringContent("contact"));

    // It ends when the test disposes the socket. A client that hangs up on it is part of the test.
    private void Serve(Func<Socket, Task> answer)
    {
        _server.Listen();
        _ = Result.TryAsync(async () =>
        {
            while (true)
            {
                using var client = await _server.AcceptAsync();
                _ = await Result.TryAsync(() => answer(client));
            }
        }).AsTask();
    }
}

using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Unfazed.Analyzers.Tests.Guarding;

[Guarded]
internal interface IOutcomes
{
    string? Name { get; set; }

    int Count { get; }

    int this[int index] { get; set; }

    void Send();

    Option<int> Optional();

    Result<int> Attempt();

    int? MaybeNumber();

    [return: MaybeNull]
    string MaybeByAttribute();

    T? Find<T>();

    bool IsOpen();

    string Text();

    T Get<T>(string key);

    int Size(string text);

    int Size(int number);

    void Read(out string? text);

    bool TryGet<T>(string key, [MaybeNullWhen(false)] out T value);

    [return: NotNullIfNotNull(nameof(text))]
    string? Trim(string? text);

    void Require([NotNull] object? value);

    [DoesNotReturn]
    void Abort();

#nullable disable
    string Oblivious();

    Task<string> ObliviousAsync();
#nullable restore
}

[Guarded]
internal interface ITasks
{
    Task SendAsync(CancellationToken token = default);

    ValueTask FlushAsync();

    Task<int> CountAsync(string key);

    ValueTask<int> SizeAsync();

    Task<string?> NameAsync();

    ValueTask<Option<int>> OptionalAsync();

    Task<Result<int>> AttemptAsync();

    Task? MaybeAsync();
}

[Guarded]
internal interface IStreams : IEnumerable<int>
{
    IEnumerable<int> Items(CancellationToken token = default);

    IEnumerable<int>? MaybeItems();

    IEnumerable Untyped();

    IAsyncEnumerable<int> ItemsAsync(CancellationToken token = default);

    IAsyncEnumerator<int> OpenAsync();

    Task<IEnumerable<int>> LoadAsync();

    ValueTask<IAsyncEnumerable<int>> ConnectAsync();
}

[Guarded]
internal interface ITokens
{
    void One(CancellationToken token);

    void Maybe(CancellationToken? token);

    void Two(CancellationToken first, CancellationToken second);
}

[Guarded]
internal interface IChannel : IDisposable, IAsyncDisposable
{
    event EventHandler? Closed;
}

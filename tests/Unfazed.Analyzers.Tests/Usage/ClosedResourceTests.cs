using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Tests;

public class ClosedResourceTests
{
    private static readonly ClosedResourceAnalyzer Analyzer = new();

    [Theory]
    [InlineData("_ = ResourceScope.Get(scope => [|scope.Add(new MemoryStream([1]))|]);")]
    [InlineData("_ = ResourceScope.Get(scope => { var reader = scope.Add(Open()); reader.ReadLine(); return [|reader|]; });")]
    [InlineData("_ = ResourceScope.Get(scope => { var reader = Open(); scope.Add(reader); return [|reader|]; });")]
    [InlineData("_ = ResourceScope.Get(scope => (1, [|scope.Add(Open())|]));")]
    [InlineData("_ = ResourceScope.Get(scope => [|new StreamReader(scope.Add(new MemoryStream()))|]);")]
    [InlineData("_ = ResourceScope.Get(scope => [|scope|]);")]
    [InlineData("_ = await AsyncResourceScope.GetAsync(async (scope, token) => [|scope.Add(new MemoryStream())|]);")]
    [InlineData("_ = Resource.Use(Open(), reader => [|reader|]);")]
    [InlineData("_ = await Resource.UseAsync(Open(), (reader, token) => Task.FromResult([|reader|]));")]
    [InlineData("TextReader Start() { using var scope = new ResourceScope(); return [|scope.Add(Open())|]; }")]
    [InlineData("TextReader? Start() { using (var scope = new ResourceScope()) return rows.Length > 0 ? [|scope.Add(Open())|] : null; }")]
    public Task A_resource_returned_closed_is_a_warning(string code) => UserCode.AssertFiresAsync(code, Analyzer);

    [Theory]
    [InlineData("_ = ResourceScope.Get(scope => scope.Add(Open()).ReadToEnd());")]
    [InlineData("_ = ResourceScope.Get(scope => { scope.Add(Open()); return Open(); });")]
    [InlineData("_ = ResourceScope.Get(scope => { var reader = scope.Add(Open()); return (reader, scope.Transfer()); });")]
    [InlineData("_ = ResourceScope.Get(scope => { var reader = Open(); scope.OnFailure(reader.Dispose); return reader; });")]
    [InlineData("_ = ResourceScope.Get(scope => { var reader = scope.Add(Open()); reader = Open(); return reader; });")]
    [InlineData("_ = ResourceScope.Get(scope => { var r = Open(); if (rows.Length > 0) { scope.Add(r); return null; } return r; });")]
    [InlineData("_ = ResourceScope.Get(scope => scope.Add(System.Diagnostics.Stopwatch.StartNew(), watch => watch.Stop()));")]
    [InlineData("using var outer = new ResourceScope(); _ = ResourceScope.Get(scope => outer.Add(Open()));")]
    [InlineData("ResourceScope.Run(scope => scope.Add(Open()));")]
    [InlineData("_ = Resource.Use(Open(), reader => new StringReader(reader.ReadToEnd()));")]
    [InlineData("_ = Resource.Use(new MemoryStream(), stream => { stream.WriteByte(1); return stream; }).ToArray();")]
    [InlineData("TextReader Start(ResourceScope scope) => scope.Add(Open());")]
    [InlineData("ResourceScope Start() { using var scope = new ResourceScope(); scope.Add(Open()); return scope.Transfer(); }")]
    public Task A_value_that_is_still_usable_is_left_alone(string code) => UserCode.AssertQuietAsync(code, Analyzer);
}

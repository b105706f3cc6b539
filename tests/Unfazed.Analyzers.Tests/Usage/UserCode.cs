using System.Collections.Immutable;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Unfazed.Analyzers.Usage;

namespace Unfazed.Analyzers.Tests;

/// <summary>A user's file of top-level statements, to analyze, fix and run. [| and |] mark where diagnostics are expected.</summary>
internal sealed class UserCode
{
    private const string Helpers = """
        public static class Helpers
        {
            public static readonly List<object?> Seen = [];
            public static readonly ErrorPolicy policy = OnError.Handle(e => See("handled " + e.Message));
            public static readonly Retry retry = new() { Delay = TimeSpan.Zero };
            public static readonly string[] rows = ["1", "x", "3"];

            public static void See(object? value) => Seen.Add(value);
            public static int Fail(string message) => throw new IOException(message);
            public static async Task FailAsync() { await Task.Yield(); Fail("late"); }
            public static Task SaveAsync() => FailAsync(); // Not async, so the compiler lets a sync caller drop it.
            public static async Task<int> ParseAsync(string row) { await Task.Yield(); return row == "x" ? Fail(row) : int.Parse(row); }
            public static async ValueTask<int> CountAsync() => await ParseAsync("7");
            public static async void FireAndForget() => await Task.Yield();
            public static TextReader Open() => new StringReader("a\nb");
            public static IEnumerable<string> Lines(TextReader reader) { while (reader.ReadLine() is { } line) yield return line; }
        }
        """;

    private static readonly Project Empty = new AdhocWorkspace().AddProject("User", LanguageNames.CSharp)
        .WithParseOptions(TestCompilation.ParseOptions)
        .WithCompilationOptions(TestCompilation.Options.WithOutputKind(OutputKind.ConsoleApplication))
        .WithMetadataReferences(TestCompilation.References)
        .AddMetadataReferences(new[] { typeof(CsvHelper.CsvReader), typeof(nietras.SeparatedValues.Sep) }
            .Select(reader => MetadataReference.CreateFromFile(reader.Assembly.Location)))
        .AddAnalyzerReference(new Generators())
        .AddDocument("Helpers.cs", TestCompilation.Usings + "global using static Helpers;" + Helpers).Project;

    private readonly Document _document;
    private readonly UsageAnalyzer _analyzer;

    private UserCode(Document document, UsageAnalyzer analyzer) => (_document, _analyzer) = (document, analyzer);

    public static UserCode Of(string marked, UsageAnalyzer analyzer) =>
        new(Empty.AddDocument("User.cs", marked.Replace("[|", "").Replace("|]", "")), analyzer);

    public static async Task AssertFiresAsync(string marked, UsageAnalyzer analyzer)
    {
        Assert.Contains("[|", marked);
        Assert.Equal(marked, await Of(marked, analyzer).MarkAsync());
    }

    public static async Task AssertQuietAsync(string source, UsageAnalyzer analyzer) =>
        Assert.Empty(await Of(source, analyzer).AnalyzeAsync());

    /// <summary>The same code in a project with other global usings, and without the helpers.</summary>
    public UserCode WithGlobalUsings(string usings) =>
        new(_document.Project.Documents.First().WithText(SourceText.From(usings)).Project.GetDocument(_document.Id)!, _analyzer);

    public async Task<string> TextAsync() => (await _document.GetTextAsync()).ToString();

    public async Task<ImmutableArray<Diagnostic>> AnalyzeAsync()
    {
        var model = (await _document.GetSemanticModelAsync())!;
        Assert.Empty(model.GetDiagnostics().Where(found => found.Severity == DiagnosticSeverity.Error).Select(found => $"{found}"));

        // As an editor asks, which misses a finding outside the code that its action was called for.
        var found = await model.Compilation.WithAnalyzers([_analyzer]).GetAnalyzerSemanticDiagnosticsAsync(model, null, default);
        Assert.All(found, diagnostic => Assert.Equal(_analyzer.SupportedDiagnostics[0], diagnostic.Descriptor));
        return [.. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];
    }

    public async Task<string> MessageAsync() => Assert.Single(await AnalyzeAsync()).GetMessage();

    /// <summary>The code after the fix for its first diagnostic, or null if none is offered.</summary>
    public async Task<UserCode?> FixAsync(CodeFixProvider fix) => await OfferAsync(fix) is { } action ? await ApplyAsync(action) : null;

    public async Task<CodeAction?> OfferAsync(CodeFixProvider fix) => (await OffersAsync(fix)).FirstOrDefault();

    public async Task<List<CodeAction>> OffersAsync(CodeFixProvider fix)
    {
        var offered = new List<CodeAction>();
        await fix.RegisterCodeFixesAsync(new(_document, (await AnalyzeAsync())[0], (action, _) => offered.Add(action), default));
        return offered;
    }

    /// <summary>Applies the fix to one diagnostic after another, as a user would who is asked each time.</summary>
    public async Task<UserCode> FixEachAsync(CodeFixProvider fix) =>
        (await AnalyzeAsync()).IsEmpty ? this : await Assert.IsType<UserCode>(await FixAsync(fix)).FixEachAsync(fix);

    /// <summary>Checks that the fix has these titles, and that neither the editor's fix-all nor dotnet format would apply it.</summary>
    public async Task AssertOnlyOnRequestAsync(CodeFixProvider fix, params string[] titles)
    {
        var offered = await OffersAsync(fix);
        Assert.Equal(titles, offered.Select(action => action.Title));
        Assert.All(offered, action => Assert.Null(action.EquivalenceKey));
        Assert.Equal(await TextAsync(), await (await FixAllAsync(fix)).TextAsync());
    }

    public async Task<UserCode> FixAllAsync(CodeFixProvider fix)
    {
        string id = _analyzer.SupportedDiagnostics[0].Id;
        var context = new FixAllContext(_document, fix, FixAllScope.Document, id, [id], new Found(await AnalyzeAsync()), default);
        return await ApplyAsync((await fix.GetFixAllProvider()!.GetFixAsync(context))!);
    }

    /// <summary>Compiles, runs, and tells what the code passed to See.</summary>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var compilation = (await _document.Project.GetCompilationAsync())!;
        using var image = new MemoryStream();
        Assert.DoesNotContain(compilation.Emit(image).Diagnostics, found => found.Severity >= DiagnosticSeverity.Warning);

        image.Position = 0;
        var assembly = new AssemblyLoadContext(null).LoadFromStream(image);
        await Task.Run(() => assembly.EntryPoint!.Invoke(null, [arguments]));
        return string.Join("; ", (List<object?>)assembly.GetType("Helpers")!.GetField("Seen")!.GetValue(null)!);
    }

    /// <summary>Checks the code's text, that the analyzer has nothing left to say, and what it does when run.</summary>
    public async Task AssertIsAsync(string expected, string seen)
    {
        Assert.Equal(expected, await TextAsync());
        Assert.Empty(await AnalyzeAsync());
        Assert.Equal(seen, await RunAsync());
    }

    public async Task<UserCode> ApplyAsync(CodeAction action)
    {
        var change = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single();
        return new(change.ChangedSolution.GetDocument(_document.Id)!, _analyzer);
    }

    private async Task<string> MarkAsync() => (await AnalyzeAsync())
        .Select(found => found.Location.SourceSpan)
        .SelectMany(span => new[] { (At: span.Start, Mark: "[|"), (At: span.End, Mark: "|]") })
        .OrderByDescending(mark => mark.At)
        .Aggregate(await TextAsync(), (text, mark) => text.Insert(mark.At, mark.Mark));

    private sealed class Generators : AnalyzerReference
    {
        private readonly ImmutableArray<ISourceGenerator> _all =
        [
            .. typeof(UsageAnalyzer).Assembly.GetTypes()
                .Where(type => type.IsDefined(typeof(GeneratorAttribute), inherit: false))
                .Select(type => ((IIncrementalGenerator)Activator.CreateInstance(type)!).AsSourceGenerator()),
        ];

        public override string FullPath => typeof(UsageAnalyzer).Assembly.Location;

        public override object Id => FullPath;

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => _all;

        public override ImmutableArray<ISourceGenerator> GetGeneratorsForAllLanguages() => _all;
    }

    private sealed class Found(IEnumerable<Diagnostic> diagnostics) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) =>
            Task.FromResult(diagnostics);

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            Task.FromResult<IEnumerable<Diagnostic>>([]);

        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            Task.FromResult(diagnostics);
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Unfazed.Analyzers.Guarding;

namespace Unfazed.Analyzers.Tests.Guarding;

public class GuardedGeneratorTests
{
    private const string Orders = """
        namespace Shop;

        [Guarded]
        public interface IOrders<T> : IDisposable where T : class
        {
            event Action<T>? Placed;
            string? Note { get; set; }
            bool TryFind(ReadOnlySpan<char> key, out T order);
            Task<Result<T>> PlaceAsync(T order, CancellationToken token);
            IEnumerable<T> All();
        }
        """;

    [Theory]
    [InlineData("[Guarded] interface I;")]
    [InlineData("[Guarded] partial interface I { void A(); } [Guarded] partial interface I { int B(); }")]
    [InlineData("[assembly: Guarded(typeof(I))] [assembly: Guarded(typeof(I))] [Guarded] interface I { int B(); }")]
    [InlineData("namespace @class { [Guarded] interface @event<@int> { @int @void(@int @ref); int @if { get; } event Action @do; } }")]
    [InlineData("[Guarded] interface I<@policy, Decorator> {"
        + " Task<int> M<Recover>(int call, int e, int failure, int state, int fallbacks, int fallback); }")]
    [InlineData("[Guarded] interface I { int Fallbacks(); int given(); int Guard(); int Decorator { get; } int inner();"
        + " string ToString(); }")]
    [InlineData("[Guarded] interface I { int M(); int MFallback(); int M(int a); int M<T>(); int M(ref int a);"
        + " Task<int> N(int Item2, int Rest); }")]
    [InlineData("public class Outer<T> where T : notnull { [Guarded] public interface I<in U, out V> { V M(T t, U u); } }")]
    [InlineData("public class Outer<T> { [Guarded] protected internal delegate T D(); }")]
    [InlineData("[Guarded] interface I { T? A<T>(T? t) where T : class; T? B<T>(T? t) where T : struct; T? C<T>(T? t);"
        + " T? D<T>() where T : Stream, new(); }")]
    [InlineData("[Guarded] interface I { T A<T, U>() where T : U, IComparable<T> where U : class?; T B<T>() where T : unmanaged, Enum; }")]
    [InlineData("[Guarded] interface I<T> where T : allows ref struct { T? A(T t); Task<int> B(T t);"
        + " U C<U>(scoped U u) where U : allows ref struct; }")]
    [InlineData("interface B<T> { U? M<U>(U u) where U : T; } [Guarded] interface I : B<string>, B<int>, B<Stream>, B<object>, B<int[]>;")]
    [InlineData("interface B<T> { U M<U>(U u) where U : class, T; U N<U>() where U : class?, T; } [Guarded] interface I : B<Stream>;")]
    [InlineData("interface B<U> { U M<T>(T t, List<U> all); } [Guarded] interface I<T> : B<T>;")]
    [InlineData("interface A { int M(); } interface B { int M(); } [Guarded] interface I : A, B { new string M(); }")]
    [InlineData("interface B { void M(); int P { get; } } [Guarded] interface I : B { void B.M() { } abstract int B.P { get; } }")]
    [InlineData("[Guarded] interface I { static int A() => 1; sealed int B() => C(); private int C() => 1; protected int D() => 1;"
        + " const int E = 1; class F; }")]
    [InlineData("[Guarded] interface I { static virtual int A() => 1; int P { get => 1; private set { } } }")]
    [InlineData("interface B { static abstract int A(); } [Guarded] interface I : B { static int B.A() => 1; }")]
    [InlineData("class Secret; [Guarded] public interface I { internal Secret M(Secret s); int P { get; internal set; } }")]
    [InlineData("[Guarded] interface I { int P { get; init; } int Q { set; } ref int R { get;"
        + " } ref readonly int this[in int a, params int[] b] { get; } }")]
    [InlineData("[Guarded] interface I { ref readonly int A(ref readonly int a, scoped ref int b);"
        + " Span<int> B(scoped Span<int> a, ref Span<int> b); }")]
    [InlineData("[Guarded] interface I { ref int A([UnscopedRef] out int a); Span<int> B(params Span<int> a);"
        + " void C(out Span<int> a, Span<int> b); }")]
    [InlineData("[Guarded] unsafe interface I { int* A(delegate*<int, void> f); Task<int> B(byte* p, int n); void*[] C { get; } }")]
    [InlineData("[Guarded] interface I { dynamic A(dynamic a, ref dynamic b); Task<dynamic> B(dynamic a, in dynamic b);"
        + " dynamic this[dynamic a] { get; set; } }")]
    [InlineData("[Guarded] interface I { (int A, string? B)? M((int X, nint Y)[,] a, int b = 1);"
        + " Task<int> N(int a, int b, int c, int d, int f, int g, int h, int i); }")]
    [InlineData("[Guarded] interface I { Task<int>? A(); ValueTask<IAsyncEnumerable<int>?> B(); Task<IEnumerable<int>>? C();"
        + " Task D(out int a); Task<T?> E<T>(); }")]
    [InlineData("[Guarded] interface I { IEnumerable<int> A(out int total); Task<int> B { get; set;"
        + " } int this[CancellationToken t] { get; set; } }")]
    [InlineData("[Guarded] interface I { [Obsolete(\"\", true)] int A(); [Obsolete(DiagnosticId = \"X1\")] int B();"
        + " [Experimental(\"X2\")] int C(); }"
        + " class C { I M(I i) => OnError.Continue.Guard(i, f => f.A(() => 1)); }")]
    [InlineData("[Guarded] delegate void D();")]
    [InlineData("[Guarded] delegate Task<int>? D();")]
    [InlineData("[Guarded] delegate ref T D<T>(ref T a, params ReadOnlySpan<T> b) where T : struct;")]
    [InlineData("[Guarded] delegate IAsyncEnumerable<T> D<out T>(CancellationToken token);")]
    public async Task Generated_code_compiles_cleanly(string source)
    {
        source = "using System.Diagnostics.CodeAnalysis; " + source;
        var run = Run(source);

        Assert.Single(run.Texts);
        Assert.Empty(run.CompileDiagnostics);
        Assert.Empty(await run.AnalyzeAsync(new GuardedAnalyzer()));

        // The file's pragma is for what the user has marked. It must hide nothing of the generator's own making.
        var bare = TestCompilation.Of(source, run.Texts[0].Replace("#pragma warning disable", ""));
        Assert.All(
            bare.GetDiagnostics().Where(each => each.Severity >= DiagnosticSeverity.Warning),
            each => Assert.True(each.Id is "X1" or "X2", each.ToString()));
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp9)]
    [InlineData(LanguageVersion.CSharp12)]
    [InlineData(LanguageVersion.CSharp14)]
    public async Task Interfaces_and_delegates_of_the_core_library_are_guarded_or_refused(LanguageVersion language)
    {
        var types = typeof(object).Assembly.GetExportedTypes()
            .Where(type => !type.IsNested && (type.IsInterface || type.IsSubclassOf(typeof(MulticastDelegate))))
            .Where(type => type.GetGenericArguments().Length <= 3)
            .Where(type => type.Namespace is not ("System.Numerics" or "System.Runtime.InteropServices.ComTypes"))
            .Select(type => type.FullName!.Split('`') is [var name, var arity]
                ? $"{name}<{new string(',', int.Parse(arity) - 1)}>"
                : type.FullName)
            .ToList();

        var run = GeneratorRun.Of<GuardedGenerator>(
            GuardedProjectTests.Project(string.Join('\n', types.Select(type => $"[assembly: Guarded(typeof({type}))]")), language));

        var diagnostics = await run.AnalyzeAsync(new GuardedAnalyzer());
        int refused = diagnostics.Count(each => each.Id == "UF2003");
        Assert.Empty(run.GeneratedCodeDiagnostics);
        Assert.Equal(types.Count, run.Texts.Count + refused);
        Assert.InRange(refused, 1, types.Count / 10);
    }

    [Fact]
    public void Types_with_like_names_get_a_guard_each()
    {
        var run = Run("""
            namespace A { [Guarded] interface B_C; [Guarded] interface b_C; [Guarded] interface B_C<T>; }
            namespace A_B { [Guarded] interface C; [Guarded] interface B_C; }
            """);

        Assert.Equal(5, run.Texts.Count);
        Assert.Empty(run.CompileDiagnostics);
    }

    [Fact]
    public void Trimming_annotations_are_repeated_on_the_decorator()
    {
        var run = Run("""
            using System.Diagnostics.CodeAnalysis;
            [Guarded]
            interface I
            {
                [RequiresUnreferencedCode("Why")]
                [return: DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.All)]
                Type M<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicFields)] T>(
                    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicEvents | DynamicallyAccessedMemberTypes.Interfaces)]
                    Type type);
            }
            """);

        var declared = (IMethodSymbol)run.Output.GetTypeByMetadataName("I")!.GetMembers("M").Single();
        var decorator = (INamedTypeSymbol)run.Output.GetSymbolsWithName("Decorator", SymbolFilter.Type).Single();
        Assert.Equal(4, Attributes(declared).Count());
        Assert.Equal(Attributes(declared), Attributes((IMethodSymbol)decorator.FindImplementationForInterfaceMember(declared)!));

        static IEnumerable<string?> Attributes(IMethodSymbol method) => method.GetAttributes()
            .Concat(method.GetReturnTypeAttributes())
            .Concat(method.TypeParameters[0].GetAttributes())
            .Concat(method.Parameters[0].GetAttributes())
            .Select(attribute => attribute.ToString());
    }

    [Theory]
    [InlineData("Interface", Orders)]
    [InlineData("ForeignDelegate", """
        [assembly: Guarded(typeof(Comparison<>))]
        [assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Friend")]
        """)]
    public void The_output_matches_its_snapshot(string name, string source) =>
        Repository.AssertFileHolds($"tests/Unfazed.Analyzers.Tests/Guarding/Snapshots/{name}.g.cs", Assert.Single(Run(source).Texts));

    [Fact]
    public void An_unrelated_edit_reruns_no_step() =>
        Run(Orders, "[assembly: Guarded(typeof(IList<>))]").AssertUnrelatedEditRerunsNothing("Read", "Distinct");

    [Fact]
    public void Half_typed_source_never_gives_code_that_does_not_compile()
    {
        var tokens = CSharpSyntaxTree.ParseText(Orders).GetRoot().DescendantTokens().ToList();

        Assert.All(tokens, token =>
        {
            var run = Run(Orders.Remove(token.SpanStart, token.Span.Length));
            Assert.True(run.Texts.Count == 0 || run.GeneratedCodeDiagnostics.Count == 0, $"{token}@{token.SpanStart}");
        });
    }

    private static GeneratorRun Run(params string[] sources) => GeneratorRun.Of<GuardedGenerator>(sources);
}

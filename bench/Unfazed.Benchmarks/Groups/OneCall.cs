using System.Runtime.CompilerServices;
using DotNext;
using Polly;

namespace Unfazed.Benchmarks;

/// <summary>One guarded call that parses a number.</summary>
public class OneCall : Group
{
    private static readonly ErrorPolicy Skip = OnError.Continue.For<FormatException>();
    private static readonly Func<string?, int> Parse = row => Rows.Parse(row!);

    private readonly ResiliencePipeline<int> _polly = new ResiliencePipelineBuilder<int>()
        .AddFallback(new()
        {
            ShouldHandle = new PredicateBuilder<int>().Handle<FormatException>(),
            FallbackAction = _ => Outcome.FromResultAsValueTask(-1),
        })
        .Build();

    private readonly string _row = Rows.Make(0)[0];

    [Benchmark(Baseline = true)]
    public int HandTryCatch()
    {
        try
        {
            return Rows.Parse(_row);
        }
        catch (FormatException)
        {
            return -1;
        }
    }

    /// <summary>A helper that takes the lambda and does nothing but catch.</summary>
    [Benchmark]
    public int BareDelegate() => Call(_row, static row => Rows.Parse(row));

    [Benchmark]
    public int Unfazed() => Skip.Try(_row, static row => Rows.Parse(row)).ValueOr(-1);

    [Benchmark]
    public int DotNext() => Parse.TryInvoke(_row).Or(-1);

    [Benchmark]
    public int CSharpFunctionalExtensions() => global::CSharpFunctionalExtensions.Result.Try(() => Rows.Parse(_row)).GetValueOrDefault(-1);

    [Benchmark]
    public int Polly() => _polly.Execute(static row => Rows.Parse(row), _row);

    // Compiled with no profile, so that it calls the lambda as a method shared by many callers must.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Call(string row, Func<string, int> parse)
    {
        try
        {
            return parse(row);
        }
        catch (FormatException)
        {
            return -1;
        }
    }
}

using System.Linq.Expressions;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Unfazed.Tests;

/// <summary>A pipeline turns hot after about a million items, in the middle of a run if need be; under Stryker, at once.</summary>
public class HotPipelineTests
{
    private static readonly int Items = Mutation.IsRunning ? 14_000 : 1_400_000;
    private static readonly int Stretch = Items / 14;
    private static readonly int[] Numbers = [.. Enumerable.Range(0, Items)];

    [Fact]
    public void A_run_that_turns_hot_halfway_keeps_its_state_and_its_failures()
    {
        int divisor = 7;
        long peeked = 0;
        Report report = default;

        long sum = Numbers.AsFailable(OnError.Continue).OnEnd(last => report = last)
            .Select(x => x % Stretch == 5 ? throw new IOException() : x)
            .Skip(3).TakeWhile(x => x >= 0).Bind(x => x % Stretch == 6 ? Result.Failure<int>(new FormatException()) : Result.Success(x))
            .Take(Items - 100).Where(x => x % 3 != 0).Select(x => x * 2L + divisor).Peek(x => peeked += x)
                .Aggregate(1L, (total, x) => total + x);

        int[] taken = [.. Numbers.Where(x => x % Stretch is not (5 or 6)).Skip(3).Take(Items - 100)];
        long expected = taken.Where(x => x % 3 != 0).Sum(x => x * 2L + divisor);
        Assert.Equal((expected + 1, expected), (sum, peeked));
        Assert.Equal((taken[^1] + 1 - 28, 28, taken[^1] + 1), report.Totals());
        Assert.All(report.Failures, failure => Assert.Equal(failure.Index, (int)failure.Item));
    }

    [Fact]
    public void A_trace_names_the_users_code_however_long_the_run()
    {
        int zeroAt = (10 * Stretch) - 1, overflowAt = 13 * Stretch;
        int Count(IEnumerable<Failure> failures) =>
            failures.Count(failure => failure.Exception.StackTrace.Contains(nameof(HotPipelineTests)));

        for (int round = 0; round < 20; round++)
        {
            var batch = Numbers.AsFailable(OnError.Continue).Where(x => 7 / (x - zeroAt) < 9)
                .Select(x => checked(x == overflowAt ? x * x * x : x))
                .Where(x => x < 0).ToBatch();

            Assert.Equal(2, Count(batch.Failures));
        }
    }

    [Fact]
    public void Lambdas_that_are_compiled_at_run_time_or_combined_work_too()
    {
        var x = Expression.Parameter(typeof(int));
        Func<int, int> first = n => n + 1, second = n => n + 2;

        Assert.Equal(Items, Numbers.AsFailable(OnError.Throw).Select(Expression.Lambda<Func<int, int>>(x, x).Compile()).Count());
        Assert.Equal(Items + 1, Numbers.AsFailable(OnError.Throw).Select(first + second).Select(Math.Abs).Aggregate(0, Math.Max));
    }

    [Fact]
    public void A_hot_pipeline_does_not_pin_a_collectible_assembly()
    {
        var assembly = RunFromCollectibleAssembly();

        for (int i = 0; i < 20 && assembly.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        Assert.False(assembly.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference RunFromCollectibleAssembly()
    {
        var builder = AssemblyBuilder.DefineDynamicAssembly(new("Plugin"), AssemblyBuilderAccess.RunAndCollect)
            .DefineDynamicModule("Plugin")
            .DefineType("Plugin", TypeAttributes.Public);
        var code = builder.DefineMethod("Same", MethodAttributes.Public | MethodAttributes.Static, typeof(int), [typeof(int)])
            .GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ret);
        var type = builder.CreateType();

        Assert.Equal(Items, Numbers.AsFailable(OnError.Throw).Select(type.GetMethod("Same").CreateDelegate<Func<int, int>>()).Count());
        return new(type);
    }
}

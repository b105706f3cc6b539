using System.Diagnostics;
using System.Reflection;

namespace Unfazed.Tests;

/// <summary>
/// A hot pipeline calls a lambda directly, so that the JIT may inline it, only if it cannot throw. To see how one is called, these tests
/// put a probe in front of it: a combined delegate goes by its last method, and so gets the code that was made for the lambda alone.
/// </summary>
[Collection(nameof(Alone))]
public class InliningTests
{
    public InliningTests() => Assert.SkipUnless(
        typeof(OnError).Assembly.GetCustomAttribute<DebuggableAttribute>() is { IsJITOptimizerDisabled: true },
        "Optimized code leaves out the frame that tells the two ways apart. CI runs these with -p:Optimize=false.");

    [Fact]
    public void Plain_arithmetic_is_called_directly()
    {
        FreshLibrary.Run(itemsBeforeHot: 0, Test);

        static void Test()
        {
            int offset = 3;
            bool[] areDirect =
            [
                IsDirect(x => ((x + 1) * 3) - 1000),
                IsDirect(x => ((x & 8) | (x << 1)) ^ ~(-x >> 1)),
                IsDirect(x => (x == 1) | (x > 2) | ((uint)x < 5)),
                IsDirect(x => (x % 1) + (x / 8) + (x % 100) + (x / 1000)),
                IsDirect(x => ((uint)x / 3) + ((uint)x % 3)),
                IsDirect(x => (x / 3L) + (uint)x + 5_000_000_000),
                IsDirect(x => (x * 0.5f) + 0.25),
                IsDirect(x => x + offset),
                IsDirect(x => (uint)x < 5 ? x : -x),
                IsDirect(_ => (string)null),
                IsDirect(Twice),
                IsDirect(x =>
                {
                    int a = x + 1, b = a + 1, c = b + 1;
                    return c;
                }),
            ];

            Assert.All(areDirect, Assert.True);
        }

        static int Twice(int x) => 2 * x;
    }

    [Fact]
    public void A_lambda_that_may_throw_is_not()
    {
        FreshLibrary.Run(itemsBeforeHot: 0, Test);

        static void Test()
        {
            var (box, numbers) = (new Box(), new int[2]);
            bool[] areDirect =
            [
                IsDirect(x => 7 / x),
                IsDirect(x => 7L % x),
                IsDirect(x => x / -1),
                IsDirect(x => x / -100),
                IsDirect(x => x / -1000),
                IsDirect(x => x / (x > 0 ? 5 : x)),
                IsDirect(x => x / (x > 0 ? x : 5)),
                IsDirect(x => checked(x + 1)),
                IsDirect(x => checked((byte)x)),
                IsDirect(x => Math.Abs(x)),
                IsDirect(x => numbers[x]),
                IsDirect(box.ThroughOther),
                IsDirect(box.ThroughEither),
                IsDirect(box, Box.FieldOf),
                IsDirect(box, typeof(Box).GetMethod(nameof(Box.Field)).CreateDelegate<Func<Box, int>>()),
                IsDirect((Func<int, int>)Math.Abs + (x => x)),
            ];

            Assert.All(areDirect, Assert.False);
        }
    }

    [Fact]
    public void Each_stage_is_judged_by_its_own_lambda()
    {
        FreshLibrary.Run(itemsBeforeHot: 0, Test);

        static void Test()
        {
            Assert.Equal([true, false, true, true], AreDirect(x => x > 0, x => 7 / x, x => x + 1, (sum, x) => sum + x));
            Assert.Equal([false, true, false, false], AreDirect(x => 7 / x > 0, x => x + 1, x => 7 / x, (sum, x) => sum / x));
            Assert.Equal([true, true, false, true], AreDirect(x => x > 0, x => x + 2, x => 7 / x, (sum, x) => sum + x));
        }

        static List<bool> AreDirect(Func<int, bool> filter, Func<int, int> first, Func<int, int> second, Func<int, int, int> fold)
        {
            static int Run(Func<int, bool> filter, Func<int, int> first, Func<int, int> second, Func<int, int, int> fold) =>
                Rows(1).Where(filter).Select(first).Take(5).TakeWhile(_ => true).Select(second).Aggregate(0, fold);

            var probe = new Probe();
            Run(filter, first, second, fold);
            Run(probe.Before(filter), probe.Before(first), probe.Before(second), (Func<int, int, int>)((_, _) => probe.Look<int>()) + fold);
            return probe.AreDirect;
        }
    }

    [Fact]
    public void No_lambda_is_called_directly_before_its_pipeline_is_hot()
    {
        FreshLibrary.Run(itemsBeforeHot: 1000, Test);

        static void Test() => Assert.False(IsDirect(x => x + 1));
    }

    private static Failable<T> Rows<T>(T item) => new[] { item }.AsFailable(OnError.Throw);

    private static bool IsDirect<TResult>(Func<int, TResult> lambda) => IsDirect(1, lambda);

    private static bool IsDirect<T, TResult>(T item, Func<T, TResult> lambda)
    {
        var probe = new Probe();
        Rows(item).Select(lambda).Count();
        Rows(item).Select(probe.Before(lambda)).Count();
        return Assert.Single(probe.AreDirect);
    }

    private sealed class Probe
    {
        // The action of ForEach is never called directly.
        private readonly Type _goBetween;

        public Probe()
        {
            Type caller = null;
            Rows(0).ForEach(_ => caller = Caller());
            _goBetween = caller;
        }

        public List<bool> AreDirect { get; } = [];

        public Func<T, TResult> Before<T, TResult>(Func<T, TResult> lambda) => (Func<T, TResult>)(_ => Look<TResult>()) + lambda;

        public TResult Look<TResult>()
        {
            AreDirect.Add(Caller() != _goBetween);
            return default;
        }

        private static Type Caller() => new StackTrace().GetFrames().Select(frame => frame.GetMethod()?.DeclaringType)
            .First(type => type?.Assembly == typeof(OnError).Assembly);
    }

    private sealed class Box
    {
        private readonly Box _other;
        private readonly int _field = 1;

        public Box() => _other = this;

        public static int FieldOf(Box box) => box._field;

        public int Field() => _field;

        public int ThroughOther(int x) => x + _other._field;

        public int ThroughEither(int x) => (x > 0 ? this : _other)._field;
    }
}

using System.Runtime.CompilerServices;

namespace Unfazed;

/// <summary>A loop that <see cref="HotCode"/> can give code of its own.</summary>
internal interface IHotLoop
{
    void Retag<TTag>(uint links)
        where TTag : struct, ITag;
}

/// <summary>
/// Makes a pipeline that has proved hot nearly as fast as a loop written for it. It changes no behaviour, and no stage needs to know.
/// </summary>
/// <remarks>
/// All pipelines share the code of <c>Select</c>, so the JIT cannot guess what it calls next. But the JIT compiles and profiles a generic
/// class anew for each struct that it is given. So every link has a type argument that it does not otherwise use, its tag. A hot run
/// swaps its links for copies with tags that no other shape of pipeline has. Each then has one successor, and the JIT joins them.
/// New code costs a few milliseconds, starts unoptimized and is never freed: hence the thresholds and the cap.
/// </remarks>
internal static class HotCode
{
    private const int ShapeBits = 7;
    private const int MaxHotShapes = 1 << ShapeBits;
    private const int MaxWarmShapes = 4096;
    private const int MaxLinks = 32;

    // Looking at a lambda starts reflection, which a short program should not pay for.
    private const long ItemsBeforeLooking = 100_000;
    private const long ItemsBeforeHot = 1_000_000;

    private static long s_items;

    /// <summary>Lets tests run every pipeline hot from its first item.</summary>
    public static bool IsForced { get; } = Environment.GetEnvironmentVariable("UNFAZED_FORCE_HOT") == "1";

    /// <summary>
    /// Counts items that a loop has run in shared code, and retags it if its shape is hot. False if it need not ask again.
    /// </summary>
    public static bool Warm(IHotLoop loop, Type source, Sink first, int items)
    {
        // Native AOT cannot compile later, and this test keeps the endless nesting of tags from its compiler.
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            return false;
        }

        // A race loses a few items of the count, which does no harm.
        if (s_items < ItemsBeforeLooking && !IsForced)
        {
            s_items += items;
            return true;
        }

        if (KeyOf(source, first) is not { } key || Shapes.Find(key, first, items) is not { } shape)
        {
            return false;
        }

        if (shape.Number < 0)
        {
            return true;
        }

        Retag<SharedCode>(loop, shape, ShapeBits);
        return false;
    }

    // Only a number is kept, so no assembly is pinned. Two shapes with one key would share code, as they did before.
    private static int? KeyOf(Type source, Sink first)
    {
        var key = new HashCode();
        key.Add(source);
        int links = 0;
        for (var sink = first; sink is not null; sink = sink.Successor)
        {
            var method = sink.Lambda?.Method;
            if (++links > MaxLinks || method is { IsCollectible: true })
            {
                return null;
            }

            key.Add(sink.GetType());
            key.Add(method);
        }

        return key.ToHashCode();
    }

    // Spells the shape's number as a type, one binary digit at a time.
    private static void Retag<TTag>(IHotLoop loop, Shape shape, int digits)
        where TTag : struct, ITag
    {
        if (digits == 0)
        {
            loop.Retag<TTag>(shape.Inlinable);
        }
        else if (((shape.Number >> (digits - 1)) & 1) == 0)
        {
            Retag<Calling<TTag>>(loop, shape, digits - 1);
        }
        else
        {
            Retag<Inlining<TTag>>(loop, shape, digits - 1);
        }
    }

    /// <param name="Number">Negative until it is hot.</param>
    /// <param name="Inlinable">A bit for each link, the first lowest.</param>
    private readonly record struct Shape(int Number, uint Inlinable);

    private static class Shapes
    {
        private static readonly Dictionary<int, Shape> Hot = [];
        private static readonly Dictionary<int, long> Warm = [];

        /// <summary>Null if the shape can never be hot.</summary>
        public static Shape? Find(int key, Sink first, int items)
        {
            lock (Hot)
            {
                if (Hot.TryGetValue(key, out var hot))
                {
                    return hot;
                }

                if (Hot.Count == MaxHotShapes)
                {
                    // A forced run shares code with another shape, so that it still takes the hot way.
                    return IsForced ? new(key & (MaxHotShapes - 1), InlinableLinks(first)) : null;
                }

                if (Warm.Count == MaxWarmShapes)
                {
                    Warm.Clear();
                }

                long total = Warm[key] = Warm.GetValueOrDefault(key) + items;
                return total < ItemsBeforeHot && !IsForced ? new(Number: -1, Inlinable: 0) : Hot[key] = new(Hot.Count, InlinableLinks(first));
            }
        }

        private static uint InlinableLinks(Sink? sink) =>
            sink is null ? 0 : (InlinableLinks(sink.Successor) << 1) | (sink.Lambda is { } lambda && PlainArithmetic.Is(lambda) ? 1u : 0);
    }
}

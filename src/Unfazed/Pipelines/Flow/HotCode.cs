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
    /// <summary>A run that is no longer than this never asks whether it is hot.</summary>
    public const int FirstSliceLength = 32;

    private const int MaxHotShapes = 128;
    private const int MaxWarmShapes = 4096;
    private const int MaxLinks = 32;

    // Tests set this. At zero, every pipeline is hot from its first item.
    private static readonly long ItemsBeforeHot =
        long.TryParse(Environment.GetEnvironmentVariable("UNFAZED_ITEMS_BEFORE_HOT"), out long items) ? items : 1_000_000;

    private static long s_items;

    public static long ItemsWorthCounting => Math.Min(FirstSliceLength, ItemsBeforeHot);

    /// <summary>
    /// Counts items that a loop has run in shared code, and retags it if its shape is hot. False if it need not ask again.
    /// </summary>
    public static bool Warm(IHotLoop loop, Type source, Sink first, long items)
    {
        // Native AOT cannot compile later, and this test keeps the endless nesting of tags from its compiler.
        if (!RuntimeFeature.IsDynamicCodeSupported)
        {
            return false;
        }

        // Looking at a lambda starts reflection, which a short program should not pay for. A race loses a few items, which does no harm.
        if (s_items < ItemsBeforeHot / 10)
        {
            s_items += items;
            return true;
        }

        if (KeyOf(source, first) is not { } key || Shapes.Find(key, first, items) is not { } shape)
        {
            return false;
        }

        if (shape.IsHot)
        {
            Retag<SharedCode>(loop, shape, MaxHotShapes / 2);
        }

        return !shape.IsHot;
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
    private static void Retag<TTag>(IHotLoop loop, Shape shape, int digit)
        where TTag : struct, ITag
    {
        if (digit == 0)
        {
            loop.Retag<TTag>(shape.Inlinable);
        }
        else if ((shape.Number & digit) == 0)
        {
            Retag<Calling<TTag>>(loop, shape, digit / 2);
        }
        else
        {
            Retag<Inlining<TTag>>(loop, shape, digit / 2);
        }
    }

    /// <param name="IsHot">If not, the rest means nothing.</param>
    /// <param name="Number">Tells it from the other hot shapes.</param>
    /// <param name="Inlinable">A bit for each link, the first lowest.</param>
    private readonly record struct Shape(bool IsHot, int Number, uint Inlinable);

    private static class Shapes
    {
        private static readonly Dictionary<int, Shape> Hot = [];
        private static readonly Dictionary<int, long> Warm = [];

        /// <summary>Null if the shape can never be hot.</summary>
        public static Shape? Find(int key, Sink first, long items)
        {
            lock (Hot)
            {
                if (Hot.TryGetValue(key, out var hot))
                {
                    return hot;
                }

                // Where every pipeline must take the hot way, the later shapes share the code of the first.
                if (Hot.Count == MaxHotShapes && ItemsBeforeHot > 0)
                {
                    return null;
                }

                if (Warm.Count == MaxWarmShapes)
                {
                    Warm.Clear();
                }

                long total = Warm[key] = Warm.GetValueOrDefault(key) + items;
                return total < ItemsBeforeHot ? default(Shape) : Hot[key] = new(IsHot: true, Hot.Count, InlinableLinks(first));
            }
        }

        private static uint InlinableLinks(Sink? sink) =>
            sink is null ? 0 : (InlinableLinks(sink.Successor) << 1) | (sink.Lambda is { } lambda && PlainArithmetic.Is(lambda) ? 1u : 0);
    }
}

using System.Reflection;

namespace Unfazed.Benchmarks;

/// <summary>Benchmarks that do the same work, and must give the same answer before any is timed.</summary>
public abstract class Group
{
    [GlobalSetup]
    public void SetUp()
    {
        Prepare();
        var answers = GetType().GetMethods().Where(method => method.IsDefined(typeof(BenchmarkAttribute)))
            .ToDictionary(method => method.Name, Answer);
        if (answers.Values.Distinct().Count() != 1)
        {
            throw new InvalidOperationException($"The answers differ: {string.Join(", ", answers)}");
        }
    }

    protected virtual void Prepare()
    {
    }

    private object? Answer(MethodInfo benchmark) => benchmark.Invoke(this, null) switch
    {
        Task<long> task => task.Result,
        ValueTask<long> task => task.AsTask().Result,
        Dictionary<int, long> totals => string.Join(' ', totals.OrderBy(total => total.Key)),
        var answer => answer,
    };
}

/// <summary>A group that needs long iterations, or waking the thread pool would be much of its time.</summary>
public abstract class ConcurrentGroup : Group;

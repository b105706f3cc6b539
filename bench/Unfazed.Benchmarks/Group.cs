using System.Reflection;

namespace Unfazed.Benchmarks;

/// <summary>Benchmarks that do the same work, and must give the same answer before any is timed.</summary>
public abstract class Group
{
    [GlobalSetup]
    public async Task SetUp()
    {
        MixedProfiles.Run();
        Prepare();
        Dictionary<string, object?> answers = [];
        foreach (var method in GetType().GetMethods().Where(method => method.IsDefined(typeof(BenchmarkAttribute))))
        {
            answers[method.Name] = method.Invoke(this, null) switch
            {
                Task<long> task => await task,
                ValueTask<long> task => await task,
                Dictionary<int, long> totals => string.Join(' ', totals.OrderBy(total => total.Key)),
                var answer => answer,
            };
        }

        if (answers.Values.Distinct().Count() != 1)
        {
            throw new InvalidOperationException($"The answers differ: {string.Join(", ", answers)}");
        }
    }

    protected virtual void Prepare()
    {
    }
}

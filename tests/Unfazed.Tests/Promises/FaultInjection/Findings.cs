namespace Unfazed.Tests.FaultInjection;

/// <summary>The broken promises of all cases, by kind, so that a common one does not hide a rare one.</summary>
internal sealed class Findings
{
    private const int ExamplesOfEach = 3;

    private readonly List<(int Seed, string Kind, object Detail)> _all = [];

    public int Count { get; private set; }

    public bool AreEnough => Count >= 1000;

    public void Add(int seed, string kind, object detail)
    {
        lock (_all)
        {
            _all.Add((seed, kind, detail));
            Count++;
        }
    }

    public override string ToString()
    {
        lock (_all)
        {
            return string.Join('\n', _all.GroupBy(finding => finding.Kind).SelectMany(kind => kind
                .Take(ExamplesOfEach)
                .Select(finding => $"  FAULT_SEED={finding.Seed}: {finding.Detail}")
                .Prepend($"{kind.Count()} x {kind.Key}")));
        }
    }
}

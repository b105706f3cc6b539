using System.Diagnostics;

namespace Unfazed.Tests.FaultInjection;

/// <summary>What flows through a <see cref="Scenario"/>, with the books' notes on it.</summary>
/// <param name="item">The index of its source item.</param>
/// <param name="order">Its place in source order, also among the values of one item.</param>
internal sealed class Value(int item, long order)
{
    /// <summary>Leaves a digit for each stage that may give several values.</summary>
    public const long OrdersPerItem = 1_000_000;

    public int Item => item;

    public long Order => order;

    public int Weight => (int)(order / OrdersPerItem % 4);

    /// <summary>The place of the last stage whose call has succeeded for it.</summary>
    public int Passed { get; set; } = -1;

    /// <summary>Whether it is saved, filtered, or through its handler.</summary>
    public bool IsClosed { get; set; }

    public bool IsInCall { get; set; }

    /// <summary>Its calls in the stage that it has come to; null before the first.</summary>
    public History History { get; set; }

    /// <summary>The place of the first stage that has set its ambient state; -1 for the source.</summary>
    public int? SetAmbientAt { get; set; }

    public ActivityTraceId? Trace { get; set; }

    public override string ToString() =>
        $"{(decimal)order / OrdersPerItem}{(IsClosed ? " closed" : $" past {Passed}")}{(IsInCall ? " in call" : "")}{History}";
}

/// <summary>The calls of one stage for one value.</summary>
/// <param name="stage">The stage.</param>
/// <param name="firstCall">The number of the first, which tells the values that came in one chunk.</param>
internal sealed class History(Stage stage, int firstCall)
{
    public Stage Stage => stage;

    public int FirstCall => firstCall;

    /// <summary>Those that failed with no outage.</summary>
    public int Failures { get; set; }

    public Exception LastError { get; set; }

    public (int Call, TimeSpan Time)? FirstOutage { get; set; }

    public override string ToString() => $" ({Failures} failures, last {LastError?.Message})";
}

namespace Unfazed.Tests.FaultInjection;

/// <summary>The messages by which a <see cref="Scenario"/> tells its exceptions apart.</summary>
internal static class Faults
{
    public const string Outage = "outage";
    public const string Flaky = "flaky";
    public const string Bad = "bad";
    public const string Fatal = "fatal";
    public const string Callback = "callback";

    public static bool IsOutage(Exception exception) => exception is InjectedException { Message: Outage };

    public static bool IsTransient(Exception exception) => exception is TimeoutException or InjectedException { Message: Flaky or Outage };
}

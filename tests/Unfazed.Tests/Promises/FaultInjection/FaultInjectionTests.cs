namespace Unfazed.Tests.FaultInjection;

/// <summary>Promises 1 to 4 across parts.</summary>
public class FaultInjectionTests
{
    [Fact]
    public Task Every_fault_is_accounted_for_and_everything_is_released_and_stopped() =>
        new CaseRunner(CaseRunner.Cases, world => new Jobs(world).RunCaseAsync()).RunAsync();
}

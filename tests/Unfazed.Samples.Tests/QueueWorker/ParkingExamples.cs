using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Unfazed.Samples.Tests;

public class ParkingExamples
{
    private readonly ConcurrentQueue<Payment> _applied = [];
    private readonly ConcurrentQueue<Payment> _parked = [];

    [Fact]
    public async Task After_a_failure_the_rest_of_its_account_is_parked_in_order_and_the_other_accounts_go_on()
    {
        Payment[] all = [.. Enumerable.Range(0, 4000).Select(number => new Payment($"a{number / 4 % 40}", number))];

        Report report = await ApplyAllAsync(all.ToAsyncEnumerable(), NullLogger.Instance).WaitAsync(Throwing.Patience);

        Assert.Equal(8, report.Failed);
        Assert.All(all.GroupBy(payment => payment.Account), account =>
        {
            Assert.Equal(account.TakeWhile(IsGood), _applied.Where(payment => payment.Account == account.Key));
            Assert.Equal(account.SkipWhile(IsGood), _parked.Where(payment => payment.Account == account.Key));
        });
    }

    private static bool IsGood(Payment payment) => payment.Number % 500 != 201;

    private async Task<Report> ApplyAllAsync(IAsyncEnumerable<Payment> payments, ILogger logger)
    {
        // begin-snippet: consumer-park
        ConcurrentDictionary<string, bool> blocked = [];

        Report report = await payments
            .AsFailable(OnError.Log(logger), onFailure: async (payment, _, ct) =>
            {
                await ParkAsync(payment, ct);
                blocked[payment.Account] = true;
            })
            .InOrderBy(payment => payment.Account)
            .Unordered()
            .PauseOnOutage()
            .ForEachAsync(
                (payment, ct) => blocked.ContainsKey(payment.Account) ? ParkAsync(payment, ct) : ApplyAsync(payment, ct),
                maxConcurrency: 16);
        // end-snippet
        return report;
    }

    private async Task ApplyAsync(Payment payment, CancellationToken cancellationToken)
    {
        await Task.Delay(0, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        _applied.Enqueue(IsGood(payment) ? payment : throw new InvalidDataException("Overdrawn."));
    }

    private async Task ParkAsync(Payment payment, CancellationToken cancellationToken)
    {
        await Task.Delay(0, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        _parked.Enqueue(payment);
    }

    private sealed record Payment(string Account, int Number);
}

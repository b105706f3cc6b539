using System.Runtime.InteropServices;
using Backfill;

using var stop = new CancellationTokenSource();
using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, StopGently);
using var shutdown = PosixSignalRegistration.Create(PosixSignal.SIGTERM, StopGently);
return (int)await new Command(Console.Out, Console.Error).RunAsync(args, stop.Token);

// A second signal ends the process at once.
void StopGently(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using Microsoft.Extensions.Logging.Testing;

namespace Unfazed.Tests.Docs;

public class RecipeExamples
{
    private interface IOrderListener
    {
        void OnPlaced(int orderId);
    }

    [Fact]
    public void Each_file_gets_its_own_count_and_a_missing_one_its_own_exception()
    {
        using var folder = new TempFolder();
        string[] files = [folder.Write("a", "1\n2"), folder.Write("b", "3")];

        // begin-snippet: lines-per-file
        static Dictionary<string, int> CountLines(IEnumerable<string> paths) => paths
            .AsFailable(OnError.Throw)
            .InParallel()
            .Select(path => (Path: path, Lines: File.ReadLines(path).Count()))   // a missing file throws FileNotFoundException itself
            .Collect(c => c.ToDictionary(file => file.Path, file => file.Lines));
        // end-snippet

        Assert.Equal(new() { [files[0]] = 2, [files[1]] = 1 }, CountLines(files));
        Assert.Throws<FileNotFoundException>(() => CountLines([.. files, files[0] + "missing"]));
    }

    [Fact]
    public void Every_listener_object_is_called_though_one_throws()
    {
        var (logger, orderId, heard) = (new FakeLogger(), 7, new List<int>());
        IOrderListener[] listeners = [new Listener(heard.Add), new Listener(_ => throw new IOException()), new Listener(heard.Add)];

        // begin-snippet: listener-objects
        Report report = listeners.AsFailable(OnError.Log(logger)).ForEach(listener => listener.OnPlaced(orderId));
        // end-snippet

        Assert.Equal([7, 7], heard);
        Assert.Same(listeners[1], Assert.Single(report.Failures).Item);
        Assert.IsType<IOException>(Assert.Single(logger.Collector.GetSnapshot()).Exception);
    }

    private sealed class Listener(Action<int> placed) : IOrderListener
    {
        public void OnPlaced(int orderId) => placed(orderId);
    }
}

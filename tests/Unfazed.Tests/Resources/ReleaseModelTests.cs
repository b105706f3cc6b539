namespace Unfazed.Tests;

/// <summary>Every mix of a body and up to four cleanups that succeed, throw or are cancelled, against a small model.</summary>
public class ReleaseModelTests
{
    private static readonly string[] Outcomes = ["ok", "throws", "cancelled"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_scope_runs_what_is_due_in_reverse_and_throws_the_first_failure(bool async)
    {
        foreach (var steps in Mixes(["always", "success", "failure"]))
        {
            var run = new Run(steps);
            var thrown = async
                ? await Record.ExceptionAsync(async () => await AsyncResourceScope.RunAsync((scope, _) =>
                {
                    foreach (int i in run.Cleanups)
                    {
                        Action<Func<Task>> add = steps[i].Kind switch { "always" => scope.DeferAsync, "success" => scope.OnSuccessAsync, _ => scope.OnFailureAsync };
                        add(() => run.StepAsync(i));
                    }

                    return run.StepAsync(0);
                }))
                : Record.Exception(() => ResourceScope.Run(scope =>
                {
                    foreach (int i in run.Cleanups)
                    {
                        Action<Action> add =
                            steps[i].Kind switch { "always" => scope.Defer, "success" => scope.OnSuccess, _ => scope.OnFailure };
                        add(() => run.Step(i));
                    }

                    run.Step(0);
                }));

            run.Check(run.Cleanups.Reverse(), thrown);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task TryFinally_runs_everything_in_order_and_throws_the_first_failure(bool async)
    {
        foreach (var run in Mixes(["always"]).Select(steps => new Run(steps)))
        {
            var thrown = async
                ? await Record.ExceptionAsync(async () =>
                    await Resource.TryFinallyAsync(_ => run.StepAsync(0), run.Cleanups.Select<int, Func<Task>>(i => () => run.StepAsync(i))))
                : Record.Exception(
                    () => Resource.TryFinally(() => run.Step(0), [.. run.Cleanups.Select<int, Action>(i => () => run.Step(i))]));

            run.Check(run.Cleanups, thrown);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Use_keeps_the_bodys_exception(bool async)
    {
        foreach (var run in Mixes(["always"]).Where(steps => steps.Length == 2).Select(steps => new Run(steps)))
        {
            var thrown = async
                ? await Record.ExceptionAsync(async () => await Resource.UseAsync(Resource.DeferAsync(() => run.StepAsync(1)), (_, _) => run.StepAsync(0)))
                : Record.Exception(() => Resource.Use(Resource.Defer(() => run.Step(1)), _ => run.Step(0)));

            run.Check([1], thrown);
        }
    }

    // The body comes first. Kinds vary on up to three cleanups, outcomes on up to four.
    private static IEnumerable<(string Kind, string Outcome)[]> Mixes(string[] kinds)
    {
        IEnumerable<(string, string)[]> mixes = [[]];
        for (int i = 0; i <= 4; i++)
        {
            string[] allowed = i is 0 or 4 ? ["always"] : kinds;
            mixes = [.. from mix in mixes from kind in allowed from outcome in Outcomes select mix.Append((kind, outcome)).ToArray()];
            foreach (var mix in mixes)
            {
                yield return mix;
            }
        }
    }

    private sealed class Run((string Kind, string Outcome)[] steps)
    {
        private readonly List<int> _ran = [];
        private readonly Exception[] _errors =
            [.. steps.Select(step => step.Outcome switch { "ok" => null, "throws" => new IOException(), _ => (Exception)new OperationCanceledException() })];

        public IEnumerable<int> Cleanups => Enumerable.Range(1, steps.Length - 1);

        public void Step(int i)
        {
            _ran.Add(i);
            if (_errors[i] is { } error)
            {
                throw error;
            }
        }

        public async Task StepAsync(int i)
        {
            if (i % 2 == 0)
            {
                await Task.Yield();
            }

            Step(i);
        }

        public void Check(IEnumerable<int> order, Exception thrown)
        {
            List<int> due = [0];
            foreach (int i in order)
            {
                bool failed = due.Exists(done => _errors[done] is not null);
                due.AddRange(steps[i].Kind == (failed ? "success" : "failure") ? [] : [i]);
            }

            Assert.Equal(due, _ran);
            Assert.Equal(due.Select(i => _errors[i]).OfType<Exception>(), thrown?.GetSuppressed().Prepend(thrown) ?? []);
        }
    }
}

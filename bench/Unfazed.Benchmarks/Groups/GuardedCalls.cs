using System.Reflection;
using Castle.DynamicProxy;

namespace Unfazed.Benchmarks;

[Guarded]
public interface IParser
{
    int? Parse(string row);
}

/// <summary>One call, which parses a number, through a decorator that turns a failure into null.</summary>
public class GuardedCalls : Group
{
    private readonly string _row = Rows.Make(0)[0];
    private readonly IParser _hand = new HandGuard(new Parser());
    private readonly IParser _guarded = OnError.Continue.For<FormatException>().Guard(new Parser());
    private readonly IParser _castle = new ProxyGenerator().CreateInterfaceProxyWithTarget<IParser>(new Parser(), new Interceptor());
    private readonly IParser _dispatch = System.Reflection.DispatchProxy.Create<IParser, Dispatcher>();

    [Benchmark(Baseline = true)]
    public int? HandDecorator() => _hand.Parse(_row);

    [Benchmark]
    public int? Unfazed() => _guarded.Parse(_row);

    [Benchmark]
    public int? Castle() => _castle.Parse(_row);

    [Benchmark]
    public int? DispatchProxy() => _dispatch.Parse(_row);

    public class Dispatcher : DispatchProxy
    {
        private readonly Parser _inner = new();

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
        {
            try
            {
                return targetMethod!.Invoke(_inner, args);
            }
            catch (TargetInvocationException e) when (e.InnerException is FormatException)
            {
                return null;
            }
        }
    }

    private sealed class Parser : IParser
    {
        public int? Parse(string row) => Rows.Parse(row);
    }

    private sealed class HandGuard(IParser inner) : IParser
    {
        public int? Parse(string row)
        {
            try
            {
                return inner.Parse(row);
            }
            catch (FormatException)
            {
                return null;
            }
        }
    }

    private sealed class Interceptor : IInterceptor
    {
        public void Intercept(IInvocation invocation)
        {
            try
            {
                invocation.Proceed();
            }
            catch (FormatException)
            {
                invocation.ReturnValue = null;
            }
        }
    }
}

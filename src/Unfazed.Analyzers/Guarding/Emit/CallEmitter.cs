namespace Unfazed.Analyzers.Guarding;

/// <summary>
/// Writes the body of one guarded method or accessor. It is never async, so that any kind of parameter works and a finished task costs
/// nothing; and recovery is a function of its own, so that success pays for a bare try block.
/// </summary>
internal sealed class CallEmitter(SourceWriter code, GuardModel guard, CallModel call)
{
    private const string Tasks = "global::System.Threading.Tasks";
    private const string Rethrow = "throw failure.Rethrow();";

    private string Name => $"\"{call.LogName}\"";

    private string TokenArgument => call.Token is null ? "" : ", " + call.Token;

    public void Write(string expression)
    {
        code.Line($"var call = new GuardedCall(this.policy{TokenArgument});");
        Block("try", Return(Covered(expression)));
        Block($"catch (global::System.Exception e) when (call.Match(e, {Name}) is {{ }} failure)", "failure.Handle();", AfterFailedCall());
        if (call.Fallback is { } fallback)
        {
            code.Line();
            WriteRecover(fallback);
        }
    }

    private string Covered(string expression)
    {
        if (call.IsStream)
        {
            string member = $"new GuardedMember(this.policy, {Name}{TokenArgument})";
            expression = call.IsAsync
                ? $"GuardedStreams.CoverResult({expression}, {member}, GuardedStreams.Cover)"
                : $"GuardedStreams.Cover({expression}, {member})";
        }

        return !call.IsAsync ? expression
            : call.TaskMayBeNull ? $"{expression} is {{ }} task ? {Completed("task")} : null"
            : Completed(expression);
    }

    private string Completed(string task)
    {
        if (call.Fallback is not { Parameters: var kept })
        {
            return $"call.Complete({task}, {Name})";
        }

        var (state, arguments) = kept.Count == 0
            ? ("this.fallbacks", "state")
            : ($"(this.fallbacks, {kept.Select(each => each.Value).Listed()})",
                $"state.Item1, {kept.Select((each, i) => $"{each.Modifier}state.Item{i + 2}").Listed()}");
        return $"call.Complete({task}, {Name}, {state}, static (failure, state) => Recover(failure, {arguments}))";
    }

    private string? AfterFailedCall() => call switch
    {
        // An async member's fallback cannot keep a promise that is due when the call returns.
        { MakesPromises: true } and ({ IsAsync: true } or { Fallback: null }) => Rethrow,
        { Fallback: { } fallback } =>
            Return($"Recover({fallback.Parameters.Select(each => each.Argument).Prepend("failure, this.fallbacks").Listed()})"),
        _ => WithoutFallback(),
    };

    private void WriteRecover(FallbackModel fallback)
    {
        string parameters = string.Concat(fallback.Parameters.Select(each => ", " + each.Declaration));
        string invocation = $"fallback({fallback.Parameters.Select(each => each.Argument).Listed()})";
        code.Open($"static {fallback.ReturnType} Recover(GuardedFailure failure, GuardedFallbacks fallbacks{parameters})");
        Block(
            $"if (fallbacks.Find<{fallback.TypeIn(guard)}>() is not {{ }} fallback)",
            call is { MakesPromises: true, IsAsync: false } ? Rethrow : WithoutFallback());
        code.Line();
        Block("try", Return(call.IsAsync ? $"failure.Follow({invocation})" : invocation));
        Block("catch (global::System.Exception e) when (failure.AttachTo(e))", "throw;");
        code.Close();
    }

    private string? WithoutFallback() => call switch
    {
        { Outcome: Outcome.Rethrow } => Rethrow,
        { Outcome: Outcome.Nothing } => call.IsAsync ? Return($"{Tasks}.{call.Delivery}.CompletedTask") : null,
        { IsAsync: true } => Return($"{Tasks}.{call.Delivery}.FromResult<{call.ValueType}>({HonestValue()})"),
        _ => Return(HonestValue()),
    };

    private string HonestValue() => call.Outcome switch
    {
        Outcome.None => $"default({call.ValueType})",
        Outcome.Null => "null",
        Outcome.NullIfNullable => $"failure.NullOrRethrow<{call.ValueType}>()",
        Outcome.Failure => $"failure.ToResult<{call.ElementType}>()",
        Outcome.EmptyEnumerable => $"global::System.Linq.Enumerable.Empty<{call.ElementType}>()",
        Outcome.EmptyEnumerator => $"global::System.Linq.Enumerable.Empty<{call.ElementType}>().GetEnumerator()",
        Outcome.EmptyAsyncEnumerable => $"GuardedStreams.EmptyAsync<{call.ElementType}>()",
        Outcome.EmptyAsyncEnumerator => $"GuardedStreams.EmptyAsync<{call.ElementType}>().GetAsyncEnumerator()",
        _ => throw new InvalidOperationException($"{call.Outcome} has no value."),
    };

    private string Return(string expression) => call switch
    {
        { Delivery: Delivery.Reference } => $"return ref {expression};",
        { Delivery: Delivery.Value, ValueType: null } => $"{expression};",
        _ => $"return {expression};",
    };

    private void Block(string header, params string?[] statements)
    {
        code.Open(header);
        foreach (string statement in statements.OfType<string>())
        {
            code.Line(statement);
        }

        code.Close();
    }
}

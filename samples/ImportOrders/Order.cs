namespace ImportOrders;

/// <summary>A row as the file has it.</summary>
/// <param name="Line">The line that it starts on, as an editor counts.</param>
/// <param name="Text">Without the line end.</param>
internal sealed record Row(long Line, string Text);

internal sealed record Order(long Line, long Id, string Customer, DateOnly Date, long Cents);

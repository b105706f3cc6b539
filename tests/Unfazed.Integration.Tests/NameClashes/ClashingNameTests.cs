namespace Unfazed.Tests;

public class ClashingNameTests
{
    /// <summary>A new clash would stop a user's code from compiling. docs/guides/other-libraries.md lists the released ones.</summary>
    [Theory]
    [InlineData(typeof(FluentResults.Result), "Result Result`1")]
    [InlineData(typeof(CSharpFunctionalExtensions.Result), "Result Result`1")]
    [InlineData(typeof(LanguageExt.Unit), "ExceptionExtensions Option`1 Result`1")]
    [InlineData(typeof(OpenTelemetry.Sdk), "Batch`1 Resource")]
    public void Only_the_known_type_names_clash(Type theirs, string expected)
    {
        Assert.Equal(expected, string.Join(' ', Names(theirs).Intersect(Names(typeof(OnError))).Order(StringComparer.Ordinal)));
    }

    private static IEnumerable<string> Names(Type any) =>
        any.Assembly.GetExportedTypes().Where(type => !type.IsNested).Select(type => type.Name);
}

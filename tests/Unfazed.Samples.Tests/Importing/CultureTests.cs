using static Unfazed.Samples.Tests.ImportFolder;

namespace Unfazed.Samples.Tests;

public sealed class CultureTests : IDisposable
{
    private const string Ambiguous = Header + "1,Acme,03/04/2026,1\n2,Acme,2026-01-31,1\n";

    private readonly ImportFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("en-GB", "03/04/2026", "1,250", "2026-04-03|125000")]
    [InlineData("en-GB", "3/4/26", "£1,249.50", "2026-04-03|124950")]
    [InlineData("en-US", "03/04/2026", "1.250", "2026-03-04|125")]
    [InlineData("en_us", "03.04.2026", "$1,250", "2026-03-04|125000")]
    [InlineData("en-US", "March 4, 2026", "1,250,000", "2026-03-04|125000000")]
    [InlineData("de-DE", "03.04.26", "1.250", "2026-04-03|125000")]
    [InlineData("de-DE", "4. März 2026", "1,250 €", "2026-03-04|125")]
    [InlineData("de-DE", "2026-03-04", "1249.50", "2026-03-04|124950")]
    [InlineData("fr-FR", "4 mars 2026", "1 249,50 €", "2026-03-04|124950")]
    [InlineData("ja-JP", "2026/03/04", "1,250", "2026-03-04|125000")]
    public void The_culture_settles_what_a_cell_means(string culture, string date, string total, string expected)
    {
        Assert.Equal(0, Import($"{Header}1,Acme,\"{date}\",\"{total}\"\n", "--culture", culture).ExitCode);
        Assert.Equal([$"1|Acme|{expected}"], _folder.Orders);
    }

    [Theory]
    [InlineData("en-US", "14/03/2026", "1", "Date '14/03/2026' is not a date such as 2026-01-31 or, with --culture en-US, 1/31/2026.")]
    [InlineData("en-GB", "3/14/2026", "1", "Date '3/14/2026' is not a date such as 2026-01-31 or, with --culture en-GB, 31/1/2026.")]
    [InlineData("ja-JP", "03/04/2026", "1", "Date '03/04/2026' could be 2026-04-03 or 2026-03-04. --culture ja-JP does not say which.")]
    [InlineData("fr-FR", "2026-03-04", "1.250", "Total '1.250' could be 1250 or 1.250. --culture fr-FR does not say which.")]
    [InlineData("en-GB", "2026-03-04", "$5", "Total '$5' is not an amount such as 1249.50.")]
    [InlineData("en-US", "2026-03-04", "1.255", "Total '1.255' has a part of a cent.")]
    public void A_cell_that_the_culture_contradicts_or_leaves_open_is_rejected(string culture, string date, string total, string cause)
    {
        Import($"{Header}1,Acme,{date},{total}\n", $"--culture={culture}");

        Assert.Equal([cause], _folder.Query("SELECT cause FROM rejected"));
    }

    [Fact]
    public void Doing_as_the_message_says_imports_the_rejected_rows_into_the_same_database()
    {
        Import(Header + "9,Other file,2026-01-01,1\n");
        Assert.Equal("1 saved, 1 rejected", Import(Ambiguous).Output[^1]);

        var (_, output, errors) = Import(Ambiguous, "--culture", "en-US");

        Assert.Equal([$"Importing orders.csv into {_folder.Database}, as en-US", "2 saved, 0 rejected"], output);
        Assert.Equal(["The file was not read as en-US before, so its rows are replaced."], errors);
        Assert.Equal(["9|Other file|2026-01-01|100", "1|Acme|2026-03-04|100", "2|Acme|2026-01-31|100"], _folder.Orders);
    }

    [Fact]
    public void Another_culture_replaces_what_the_wrong_one_saved()
    {
        Assert.Empty(Import(Ambiguous, "--culture", "en-US").Errors);
        Import(Ambiguous, "--culture", "en-GB");

        Assert.Equal(["1|Acme|2026-04-03|100", "2|Acme|2026-01-31|100"], _folder.Orders);
    }

    [Theory]
    [InlineData]
    [InlineData("--culture", "EN-gb")]
    public void A_restart_goes_on_in_the_culture_that_it_began_in(params string[] options)
    {
        string text = Header + "1,Acme,01/02/2026,1\n2,Acme,03/04/2026,1\n";
        Import(text, "--culture", "en-GB");
        _folder.Query("DELETE FROM orders WHERE id = 2; UPDATE files SET resume_at = 1");

        Assert.EndsWith("as en-GB, after the 1 rows already done", Import(text, options).Output[0]);
        Assert.Equal(["1|Acme|2026-02-01|100", "2|Acme|2026-04-03|100"], _folder.Orders);
    }

    [Theory]
    [InlineData("en")]
    [InlineData("british")]
    [InlineData("en-UK")]
    [InlineData("th-TH")]
    [InlineData("")]
    public void A_culture_that_cannot_serve_is_one_line_and_exit_code_2(string culture)
    {
        var outcome = Import(Ambiguous, "--culture", culture);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"such as en-GB, and '{culture}' is not one", Assert.Single(outcome.Errors));
        Assert.False(File.Exists(_folder.Database));
    }

    private Outcome Import(string text, params string[] options) => Run([.. options, _folder.Write(text), _folder.Database]);
}

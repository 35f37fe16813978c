using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>What an EHR needs back, to file a result under the right visit.</summary>
public sealed class VisitTests : Site
{
    private const string Account = "||||||||||AC7^^^HOSP^AN";
    private const string Visit = "PV1|1|O|CARD^1||||3^Attending^Kim|12^Referrer^Sam|||||||||||V8^^^HOSP^VN";
    private const string Provider = @"D\T\5^Orderer^Lee^^^^^^HOSP&1.2.3&ISO";

    [Fact]
    public async Task The_result_returns_what_the_order_gave_and_a_change_left_alone()
    {
        await SendAsync(Ordered("NW", Pid("P1^^^HOSP&1.2.3&ISO^MR") + Account, Visit));
        await SendAsync(Order("XO", Pid("P1^^^HOSP&1.2.3&ISO^MR")));
        await StoreAsync(Ecg());
        await WorkAsync();

        var result = Assert.Single(Ehr.Accepted);
        Assert.Equal(Pid("P1^^^HOSP&1.2.3&ISO^MR") + Account, result.Segments[1].ToString());
        Assert.Equal(Visit, result.Segments[2].ToString());
        Assert.Equal(Provider, result.Find("ORC")![12].ToString());
        Assert.Equal(Provider, result.Find("OBR")![16].ToString());
    }

    [Fact]
    public async Task An_order_that_moves_to_another_patient_leaves_the_visit_behind()
    {
        await SendAsync(Ordered("NW", Pid("P2") + Account, Visit));
        await SendAsync(Order("XO"));
        await StoreAsync(Ecg());
        await WorkAsync();

        var result = Assert.Single(Ehr.Accepted);
        Assert.Equal(Pid(), result.Find("PID")!.ToString());
        Assert.Null(result.Find("PV1"));
    }

    [Fact]
    public async Task After_a_merge_the_surviving_id_has_the_type_code()
    {
        await SendAsync(Ordered("NW", Pid("P1^^^HOSP^MR")));
        await SendAsync(Merge("P1^^^HOSP^MR", "P2^^^HOSP^MR"));
        await StoreAsync(Ecg());
        await WorkAsync();

        Assert.Equal("P2^^^HOSP^MR", Assert.Single(Ehr.Accepted).Find("PID")![3].ToString());
    }

    private static string Ordered(string control, params string[] patient) => Message(
        "ORM^O01", [.. patient, $"ORC|{control}|O1||||||||||{Provider}", "OBR|1|||S^Stress^L||||||||||||||A1"]);
}

using System.Text;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Intake;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>An EHR's whole feed: all its kinds of patient events, singly and in batches.</summary>
public sealed class PatientEventTests : Site
{
    [Fact]
    public async Task Each_kind_of_update_and_merge_reaches_the_order()
    {
        await SendAsync(Order());
        foreach (var update in new[] { "A01", "A04", "A05", "A28", "A31" })
        {
            await SendAsync(Message($"ADT^{update}", Pid(name: update)));
            Assert.Equal(update, (await OrderAsync()).Patient.Name);
        }

        foreach (var merge in new[] { "A18", "A30", "A34", "A36", "A39", "A46", "A47" })
        {
            await SendAsync(Message($"ADT^{merge}", Pid(merge), $"MRG|{(await OrderAsync()).Patient.Id}"));
            Assert.Equal(merge, (await OrderAsync()).Patient.Id);
        }
    }

    [Fact]
    public async Task The_test_of_someone_who_was_given_a_retired_id_is_held()
    {
        await SendAsync(Message("ADT^A47", Pid("P2", "Other^Kim", "19510304"), "MRG|P1"));

        await SendAsync(Order());
        await StoreAsync(Ecg());

        Assert.Equal(StudyState.Held, (await StudyAsync()).State);
    }

    [Fact]
    public async Task An_external_id_is_merged_only_where_patients_are_known_by_it()
    {
        await SendAsync(Order());

        await SendAsync(Message("ADT^A39", "PID|1|X2|P2", "MRG||||P1"));
        Assert.Equal("P1", (await OrderAsync()).Patient.Id);

        await SendAsync(Message("ADT^A39", "PID|1|P3", "MRG||||P1"));
        Assert.Equal("P3", (await OrderAsync()).Patient.Id);
    }

    [Fact]
    public async Task An_account_and_a_visit_follow_their_new_numbers()
    {
        const string ToVisit = "PV1|1|O|||||||||||||||||";
        await SendAsync(Message("ORM^O01", Pid() + "||||||||||AC1", ToVisit + "V1", "ORC|NW|O1"));

        await SendAsync(Message("ADT^A41", Pid() + "||||||||||AC2", "MRG|P1||AC1"));
        await SendAsync(Message("ADT^A50", Pid(), "MRG|P1||||V1", ToVisit + "V2^^^HOSP"));
        await SendAsync(Message("ADT^A50", Pid("P2"), "MRG|P2||||V2", ToVisit + "V3"));

        var given = (await OrderAsync()).Returned;
        Assert.Equal(("AC2", "V2^^^HOSP"), (given.AccountNumber, given.VisitNumber));
    }

    [Fact]
    public async Task What_does_not_concern_us_is_accepted_changes_nothing_and_says_so()
    {
        await SendAsync(Order());

        foreach (var type in new[] { "ADT^A03", "ADT^A24", "ADT^A44", "ORU^R01", "SIU^S12" })
        {
            await SendAsync(Message(type, Pid("P2", "Other^Kim"), "MRG|P1", "ORC|CA|O1"));
        }

        var order = Assert.Single(await AllAsync<StoredOrder>());
        Assert.Equal((OrderState.Open, "P1"), (order.State, order.PatientId));
        Assert.Equal(5, (await AllAsync<ReceivedMessage>()).Count(one => one.Warnings?.Contains("nothing") == true));
    }

    [Theory]
    [InlineData("FHS|^~\\&|HIS\rBHS|^~\\&|HIS|WARD|||||||B7", "BTS|3\rFTS|1", "\r")]
    [InlineData("BHS|^~\\&|HIS|WARD|||||||B7", "", "\r\n")]
    public async Task Each_message_of_a_batch_is_applied_and_answered_by_itself(string start, string end, string line)
    {
        string[] parts = [start, Order(), Order("ZZ"), Order("NW", Pid("P2", "Müller"), "O2", "A2"), end];
        var batch = Encoding.Latin1.GetBytes(string.Join('\r', parts).Replace("\r", line));

        var answer = Encoding.Latin1.GetString((await Get<MessageIntake>().TakeFrameAsync(batch, "his"))!);

        Assert.Matches(@"(?s)BHS\|\^~\\&\|\|\|HIS\|WARD\|[^\r]*\|B7\r.*MSA\|AA.*MSA\|AE.*MSA\|AA.*BTS\|3\r", answer);
        Assert.Equal(end != "", answer.EndsWith("FTS|1\r", StringComparison.Ordinal));
        Assert.Equal(
            ["Sample^Alex", "Müller"], (await AllAsync<StoredOrder>()).Select(one => one.Content.Patient.Name));
    }

    private async Task<Studies.Order> OrderAsync() => Assert.Single(await AllAsync<StoredOrder>()).Content;
}

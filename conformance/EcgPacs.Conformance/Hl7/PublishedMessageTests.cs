using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

/// <summary>The sample messages of seven other projects, sent by python-hl7 as they are.</summary>
public sealed class PublishedMessageTests
{
    [Fact]
    public async Task Takes_every_order_and_patient_update_and_acknowledges_the_rest()
    {
        var files = Directory.GetFiles(Prerequisite.Data("hl7"), "*.hl7").Order().ToList();
        var taken = files.Where(file => Path.GetFileName(file).Split('-')[1] is "orm" or "omg" or "omi" or "adt")
            .ToList();
        using var service = new ServiceProcess();
        await service.StartAsync();

        var answers = await ForeignEhr.SendAsync(service.Hl7Port, [.. taken, .. files.Except(taken)]);

        var stored = await service.ReadAsync(records => records.Messages.OrderBy(message => message.Id).ToListAsync());
        Assert.Equal(files.Count, stored.Count);
        Assert.All(stored[..taken.Count], message => Assert.Null(message.Refusal));
        Assert.Equal(
            stored.Where(message => message.Answer is not null)
                .Select(message => (message.ControlId, message.Refusal is null)),
            answers.Select(answer => ((string?)answer["MSA", 2], answer["MSA", 1] is "AA" or "CA")));
        Assert.All(answers.TakeLast(files.Count - taken.Count), answer => Assert.Matches("^[AC]A$", answer["MSA", 1]));
        Assert.All(stored[taken.Count..], message => Assert.Contains("change nothing", message.Warnings));

        var order = await service.ReadAsync(records =>
            records.Orders.SingleAsync(order => order.AccessionNumber == "AccessionNumber"));
        var known = order.Details.Clinical;
        Assert.Equal(
            ("PID_1", 65, 165, "1.2.392.200036.9125.0.198811291108.7"),
            (order.PatientId, known.WeightKg, known.HeightCm, order.StudyInstanceUid));
    }
}

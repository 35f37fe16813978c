using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Intake;

/// <summary>What a received message is found by: its patients, the retired ones too, and its orders' numbers.</summary>
internal static class MessageSearchText
{
    /// <summary>More than an ordinary order has, and little work whatever a sender puts in it.</summary>
    private const int MaxBytesRead = 64 * 1024;

    private static readonly string[] Numbers = ["PID-3", "MRG-1", "ORC-2", "ORC-3", "OBR-2", "OBR-3"];

    /// <summary>Empty if the bytes are no message.</summary>
    public static string Of(byte[] content, ServiceSettings settings)
    {
        try
        {
            var start = content.AsSpan(0, Math.Min(content.Length, MaxBytesRead));
            var message = Hl7Message.Parse(start, CharacterSets.Find(settings.Hl7.FallbackCharacterSet));
            var accessions = settings.Orders.AccessionFields.Split(',', StringSplitOptions.TrimEntries);
            var numbers = Numbers.Concat(accessions).SelectMany(name => Fields(message, name)).Select(one => one.Value);
            var names = Fields(message, "PID-5").SelectMany(name => new[] { name[1], name[2] });
            var words = numbers.Concat(names).OfType<string>().Distinct();
            return string.Join(' ', words.Select(word => SearchText.Of(word)));
        }
        catch (Hl7Exception)
        {
            return "";
        }
    }

    /// <param name="name">Such as "PID-3".</param>
    private static IEnumerable<Hl7Field> Fields(Hl7Message message, string name)
    {
        var number = int.Parse(name.AsSpan(4), System.Globalization.CultureInfo.InvariantCulture);
        return message.All(name[..3]).SelectMany(segment => segment[number].Repetitions);
    }
}

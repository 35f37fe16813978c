using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using static EcgPacs.Dicom.DicomVr;

namespace EcgPacs.Dicom;

/// <summary>Numbers as decimal strings, integer strings and binary values.</summary>
internal static class DicomNumbers
{
    private const int MaxDecimalLength = 16;

    /// <summary>The value's bytes; null if the VR holds no numbers.</summary>
    public static byte[]? Encode(IEnumerable<double> numbers, DicomVr vr) => vr switch
    {
        DS => Join(numbers.Select(FormatDecimal)),
        IS => Join(numbers.Select(number => checked((int)Math.Round(number)).ToString(CultureInfo.InvariantCulture))),
        US => Pack(numbers, number => checked((ushort)number)),
        SS => Pack(numbers, number => checked((short)number)),
        UL => Pack(numbers, number => checked((uint)number)),
        SL => Pack(numbers, number => checked((int)number)),
        FL => Pack(numbers, number => (float)number),
        FD => Pack(numbers, number => number),
        _ => null,
    };

    public static double[] Decode(DicomElement element)
    {
        var numbers = element.Vr switch
        {
            US => Unpack<ushort>(element, number => number),
            SS => Unpack<short>(element, number => number),
            UL => Unpack<uint>(element, number => number),
            SL => Unpack<int>(element, number => number),
            UV => Unpack<ulong>(element, number => number),
            SV => Unpack<long>(element, number => number),
            FL => Unpack<float>(element, number => number),
            FD => Unpack<double>(element, number => number),
            _ => Array.ConvertAll(element.Text.Split('\\'), ParseDecimal),
        };
        return Array.TrueForAll(numbers, double.IsFinite) ? numbers : [];
    }

    /// <summary>Writers under some cultures put a comma for the point.</summary>
    private static double ParseDecimal(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : double.NaN;

    private static string FormatDecimal(double number)
    {
        if (!double.IsFinite(number))
        {
            throw new ArgumentOutOfRangeException(nameof(number), "A decimal string must be finite.");
        }

        var text = (number == 0 ? 0 : number).ToString(CultureInfo.InvariantCulture);
        for (var digits = MaxDecimalLength - 1; text.Length > MaxDecimalLength; digits--)
        {
            text = number.ToString(FormattableString.Invariant($"G{digits}"), CultureInfo.InvariantCulture);
        }

        return text;
    }

    private static byte[] Join(IEnumerable<string> values) => Encoding.ASCII.GetBytes(string.Join('\\', values));

    private static byte[] Pack<T>(IEnumerable<double> numbers, Func<double, T> convert)
        where T : struct => MemoryMarshal.AsBytes(numbers.Select(convert).ToArray().AsSpan()).ToArray();

    private static double[] Unpack<T>(DicomElement element, Converter<T, double> convert)
        where T : struct => Array.ConvertAll(MemoryMarshal.Cast<byte, T>(element.GetBytes().Span).ToArray(), convert);
}

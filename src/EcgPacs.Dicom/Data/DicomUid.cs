using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace EcgPacs.Dicom;

/// <summary>Makes and checks UIDs. Ours are UUIDs under the root 2.25 (PS3.5 B.2).</summary>
public static class DicomUid
{
    public const string ImplementationClass = "2.25.196412583046127790318645237719028413657";
    public const string ImplementationVersion = "ECGPACS_1";

    public static string Generate() => FromUuid(Guid.NewGuid().ToByteArray(bigEndian: true));

    /// <summary>A UID that is always the same for the same name.</summary>
    public static string FromName(string name)
    {
        var uuid = SHA256.HashData(Encoding.UTF8.GetBytes(name))[..16];

        // Version 8 and the variant of RFC 9562
        uuid[6] = (byte)((uuid[6] & 0x0F) | 0x80);
        uuid[8] = (byte)((uuid[8] & 0x3F) | 0x80);
        return FromUuid(uuid);
    }

    /// <summary>
    /// Whether it follows PS3.5 9.1: at most 64 characters, numbers with no leading zero between dots.
    /// </summary>
    public static bool IsValid([NotNullWhen(true)] string? uid) =>
        uid is { Length: <= 64 }
        && uid.Split('.') is { Length: > 1 } numbers
        && numbers.All(number => number is "0" or [not '0', ..] && number.All(char.IsAsciiDigit));

    private static string FromUuid(byte[] uuid) =>
        "2.25." + new BigInteger(uuid, isUnsigned: true, isBigEndian: true).ToString(CultureInfo.InvariantCulture);
}

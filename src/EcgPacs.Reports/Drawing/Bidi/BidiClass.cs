namespace EcgPacs.Reports;

/// <summary>How a character takes part in the order of a line, under the names of Unicode Standard Annex 9.</summary>
internal enum BidiClass
{
    // Letters: left to right, right to left, Arabic.
    L,
    R,
    AL,

    // A European number with its separator and terminator, an Arabic number, and a separator of both.
    EN,
    ES,
    ET,
    AN,
    CS,

    // A mark on the character before, and a character that is passed over.
    NSM,
    BN,

    // Neutrals: the end of a paragraph, a tab, a blank, and all others.
    B,
    S,
    WS,
    ON,

    // Embeddings and overrides, and their end.
    LRE,
    RLE,
    LRO,
    RLO,
    PDF,

    // Isolates, and their end.
    LRI,
    RLI,
    FSI,
    PDI,
}

namespace EcgPacs.Storage.Rows;

/// <summary>Why a result was taken back. All versions that were taken back together have the same.</summary>
/// <param name="Reason">For a person. It may name patients, so it is neither logged nor sent.</param>
internal sealed record Retraction(RetractionCause Cause, string Reason, DateTime At);

/// <summary>Stored by name, so a name must never change.</summary>
internal enum RetractionCause
{
    WrongPatient,
    WrongOrder,

    /// <summary>It was measured on a waveform that does not belong to the test.</summary>
    WrongRecording,

    /// <summary>A person withdrew it.</summary>
    Withdrawn,

    /// <summary>The same test is reported under another number, that of an order which came late.</summary>
    Refiled,

    /// <summary>A second test on its order takes its place.</summary>
    Replaced,
}

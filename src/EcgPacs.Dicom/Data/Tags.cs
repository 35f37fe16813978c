using System.Runtime.CompilerServices;
using static EcgPacs.Dicom.DicomVr;

namespace EcgPacs.Dicom;

/// <summary>
/// The attributes that this product uses or copies, under their keywords in DICOM PS3.6. Any other attribute is read
/// too, but in implicit VR only as bytes.
/// </summary>
public static class Tags
{
    private static readonly Dictionary<uint, Entry> Entries = [];

    // Command sets
    public static readonly DicomTag CommandGroupLength = Define(0x0000, 0x0000, UL);
    public static readonly DicomTag AffectedSOPClassUID = Define(0x0000, 0x0002, UI);
    public static readonly DicomTag RequestedSOPClassUID = Define(0x0000, 0x0003, UI);
    public static readonly DicomTag CommandField = Define(0x0000, 0x0100, US);
    public static readonly DicomTag MessageID = Define(0x0000, 0x0110, US);
    public static readonly DicomTag MessageIDBeingRespondedTo = Define(0x0000, 0x0120, US);
    public static readonly DicomTag MoveDestination = Define(0x0000, 0x0600, AE);
    public static readonly DicomTag Priority = Define(0x0000, 0x0700, US);
    public static readonly DicomTag CommandDataSetType = Define(0x0000, 0x0800, US);
    public static readonly DicomTag Status = Define(0x0000, 0x0900, US);
    public static readonly DicomTag ErrorComment = Define(0x0000, 0x0902, LO);
    public static readonly DicomTag AffectedSOPInstanceUID = Define(0x0000, 0x1000, UI);
    public static readonly DicomTag RequestedSOPInstanceUID = Define(0x0000, 0x1001, UI);
    public static readonly DicomTag EventTypeID = Define(0x0000, 0x1002, US);
    public static readonly DicomTag ActionTypeID = Define(0x0000, 0x1008, US);
    public static readonly DicomTag NumberOfCompletedSuboperations = Define(0x0000, 0x1021, US);
    public static readonly DicomTag NumberOfFailedSuboperations = Define(0x0000, 0x1022, US);
    public static readonly DicomTag NumberOfWarningSuboperations = Define(0x0000, 0x1023, US);

    // File meta header
    public static readonly DicomTag FileMetaInformationGroupLength = Define(0x0002, 0x0000, UL);
    public static readonly DicomTag FileMetaInformationVersion = Define(0x0002, 0x0001, OB);
    public static readonly DicomTag MediaStorageSOPClassUID = Define(0x0002, 0x0002, UI);
    public static readonly DicomTag MediaStorageSOPInstanceUID = Define(0x0002, 0x0003, UI);
    public static readonly DicomTag TransferSyntaxUID = Define(0x0002, 0x0010, UI);
    public static readonly DicomTag ImplementationClassUID = Define(0x0002, 0x0012, UI);
    public static readonly DicomTag ImplementationVersionName = Define(0x0002, 0x0013, SH);
    public static readonly DicomTag SourceApplicationEntityTitle = Define(0x0002, 0x0016, AE);

    // Patient
    public static readonly DicomTag ReferencedPatientSequence = Define(0x0008, 0x1120, SQ);
    public static readonly DicomTag PatientName = Define(0x0010, 0x0010, PN);
    public static readonly DicomTag PatientID = Define(0x0010, 0x0020, LO);
    public static readonly DicomTag IssuerOfPatientID = Define(0x0010, 0x0021, LO);
    public static readonly DicomTag TypeOfPatientID = Define(0x0010, 0x0022, CS);
    public static readonly DicomTag IssuerOfPatientIDQualifiersSequence = Define(0x0010, 0x0024, SQ);
    public static readonly DicomTag PatientBirthDate = Define(0x0010, 0x0030, DA);
    public static readonly DicomTag PatientBirthTime = Define(0x0010, 0x0032, TM);
    public static readonly DicomTag PatientSex = Define(0x0010, 0x0040, CS);
    public static readonly DicomTag OtherPatientIDs = Define(0x0010, 0x1000, LO);
    public static readonly DicomTag OtherPatientNames = Define(0x0010, 0x1001, PN);
    public static readonly DicomTag OtherPatientIDsSequence = Define(0x0010, 0x1002, SQ);
    public static readonly DicomTag PatientAge = Define(0x0010, 0x1010, AS);
    public static readonly DicomTag PatientSize = Define(0x0010, 0x1020, DS);
    public static readonly DicomTag PatientWeight = Define(0x0010, 0x1030, DS);
    public static readonly DicomTag MedicalAlerts = Define(0x0010, 0x2000, LO);
    public static readonly DicomTag Allergies = Define(0x0010, 0x2110, LO);
    public static readonly DicomTag EthnicGroup = Define(0x0010, 0x2160, SH);
    public static readonly DicomTag Occupation = Define(0x0010, 0x2180, SH);
    public static readonly DicomTag AdditionalPatientHistory = Define(0x0010, 0x21B0, LT);
    public static readonly DicomTag PregnancyStatus = Define(0x0010, 0x21C0, US);
    public static readonly DicomTag PatientComments = Define(0x0010, 0x4000, LT);
    public static readonly DicomTag PatientIdentityRemoved = Define(0x0012, 0x0062, CS);
    public static readonly DicomTag DeidentificationMethod = Define(0x0012, 0x0063, LO);
    public static readonly DicomTag DeidentificationMethodCodeSequence = Define(0x0012, 0x0064, SQ);
    public static readonly DicomTag LocalNamespaceEntityID = Define(0x0040, 0x0031, UT);
    public static readonly DicomTag UniversalEntityID = Define(0x0040, 0x0032, UT);
    public static readonly DicomTag UniversalEntityIDType = Define(0x0040, 0x0033, CS);
    public static readonly DicomTag IdentifierTypeCode = Define(0x0040, 0x0035, CS);

    // Study and visit
    public static readonly DicomTag StudyDate = Define(0x0008, 0x0020, DA);
    public static readonly DicomTag StudyTime = Define(0x0008, 0x0030, TM);
    public static readonly DicomTag AccessionNumber = Define(0x0008, 0x0050, SH);
    public static readonly DicomTag IssuerOfAccessionNumberSequence = Define(0x0008, 0x0051, SQ);
    public static readonly DicomTag ReferringPhysicianName = Define(0x0008, 0x0090, PN);
    public static readonly DicomTag StudyDescription = Define(0x0008, 0x1030, LO);
    public static readonly DicomTag ProcedureCodeSequence = Define(0x0008, 0x1032, SQ);
    public static readonly DicomTag PhysiciansOfRecord = Define(0x0008, 0x1048, PN);
    public static readonly DicomTag NameOfPhysiciansReadingStudy = Define(0x0008, 0x1060, PN);
    public static readonly DicomTag AdmittingDiagnosesDescription = Define(0x0008, 0x1080, LO);
    public static readonly DicomTag ReferencedStudySequence = Define(0x0008, 0x1110, SQ);
    public static readonly DicomTag StudyInstanceUID = Define(0x0020, 0x000D, UI);
    public static readonly DicomTag StudyID = Define(0x0020, 0x0010, SH);
    public static readonly DicomTag AdmissionID = Define(0x0038, 0x0010, LO);
    public static readonly DicomTag IssuerOfAdmissionIDSequence = Define(0x0038, 0x0014, SQ);
    public static readonly DicomTag CurrentPatientLocation = Define(0x0038, 0x0300, LO);
    public static readonly DicomTag PatientState = Define(0x0038, 0x0500, LO);

    // Series, equipment and instance
    public static readonly DicomTag SpecificCharacterSet = Define(0x0008, 0x0005, CS);
    public static readonly DicomTag InstanceCreationDate = Define(0x0008, 0x0012, DA);
    public static readonly DicomTag InstanceCreationTime = Define(0x0008, 0x0013, TM);
    public static readonly DicomTag SOPClassUID = Define(0x0008, 0x0016, UI);
    public static readonly DicomTag SOPInstanceUID = Define(0x0008, 0x0018, UI);
    public static readonly DicomTag AcquisitionDate = Define(0x0008, 0x0022, DA);
    public static readonly DicomTag ContentDate = Define(0x0008, 0x0023, DA);
    public static readonly DicomTag AcquisitionDateTime = Define(0x0008, 0x002A, DT);
    public static readonly DicomTag AcquisitionTime = Define(0x0008, 0x0032, TM);
    public static readonly DicomTag ContentTime = Define(0x0008, 0x0033, TM);
    public static readonly DicomTag Modality = Define(0x0008, 0x0060, CS);
    public static readonly DicomTag ConversionType = Define(0x0008, 0x0064, CS);
    public static readonly DicomTag Manufacturer = Define(0x0008, 0x0070, LO);
    public static readonly DicomTag InstitutionName = Define(0x0008, 0x0080, LO);
    public static readonly DicomTag TimezoneOffsetFromUTC = Define(0x0008, 0x0201, SH);
    public static readonly DicomTag SeriesDescription = Define(0x0008, 0x103E, LO);
    public static readonly DicomTag ManufacturerModelName = Define(0x0008, 0x1090, LO);
    public static readonly DicomTag ReferencedPerformedProcedureStepSequence = Define(0x0008, 0x1111, SQ);
    public static readonly DicomTag ReferencedSeriesSequence = Define(0x0008, 0x1115, SQ);
    public static readonly DicomTag ReferencedInstanceSequence = Define(0x0008, 0x114A, SQ);
    public static readonly DicomTag ReferencedSOPClassUID = Define(0x0008, 0x1150, UI);
    public static readonly DicomTag ReferencedSOPInstanceUID = Define(0x0008, 0x1155, UI);
    public static readonly DicomTag ReferencedSOPSequence = Define(0x0008, 0x1199, SQ);
    public static readonly DicomTag DeviceSerialNumber = Define(0x0018, 0x1000, LO);
    public static readonly DicomTag SoftwareVersions = Define(0x0018, 0x1020, LO);
    public static readonly DicomTag ProtocolName = Define(0x0018, 0x1030, LO);
    public static readonly DicomTag SeriesInstanceUID = Define(0x0020, 0x000E, UI);
    public static readonly DicomTag SeriesNumber = Define(0x0020, 0x0011, IS);
    public static readonly DicomTag InstanceNumber = Define(0x0020, 0x0013, IS);
    public static readonly DicomTag PixelData = Define(0x7FE0, 0x0010, OW);

    // Codes
    public static readonly DicomTag CodeValue = Define(0x0008, 0x0100, SH);
    public static readonly DicomTag CodingSchemeDesignator = Define(0x0008, 0x0102, SH);
    public static readonly DicomTag CodingSchemeVersion = Define(0x0008, 0x0103, SH);
    public static readonly DicomTag CodeMeaning = Define(0x0008, 0x0104, LO);
    public static readonly DicomTag MappingResource = Define(0x0008, 0x0105, CS);
    public static readonly DicomTag CodingSchemeIdentificationSequence = Define(0x0008, 0x0110, SQ);
    public static readonly DicomTag CodingSchemeName = Define(0x0008, 0x0115, ST);
    public static readonly DicomTag LongCodeValue = Define(0x0008, 0x0119, UC);
    public static readonly DicomTag URNCodeValue = Define(0x0008, 0x0120, UR);

    // Queries
    public static readonly DicomTag QueryRetrieveLevel = Define(0x0008, 0x0052, CS);
    public static readonly DicomTag ModalitiesInStudy = Define(0x0008, 0x0061, CS);
    public static readonly DicomTag NumberOfStudyRelatedSeries = Define(0x0020, 0x1206, IS);
    public static readonly DicomTag NumberOfStudyRelatedInstances = Define(0x0020, 0x1208, IS);
    public static readonly DicomTag NumberOfSeriesRelatedInstances = Define(0x0020, 0x1209, IS);

    // Orders and worklists
    public static readonly DicomTag RequestingPhysician = Define(0x0032, 0x1032, PN);
    public static readonly DicomTag RequestingService = Define(0x0032, 0x1033, LO);
    public static readonly DicomTag RequestedProcedureDescription = Define(0x0032, 0x1060, LO);
    public static readonly DicomTag RequestedProcedureCodeSequence = Define(0x0032, 0x1064, SQ);
    public static readonly DicomTag ScheduledStationAETitle = Define(0x0040, 0x0001, AE);
    public static readonly DicomTag ScheduledProcedureStepStartDate = Define(0x0040, 0x0002, DA);
    public static readonly DicomTag ScheduledProcedureStepStartTime = Define(0x0040, 0x0003, TM);
    public static readonly DicomTag ScheduledPerformingPhysicianName = Define(0x0040, 0x0006, PN);
    public static readonly DicomTag ScheduledProcedureStepDescription = Define(0x0040, 0x0007, LO);
    public static readonly DicomTag ScheduledProtocolCodeSequence = Define(0x0040, 0x0008, SQ);
    public static readonly DicomTag ScheduledProcedureStepID = Define(0x0040, 0x0009, SH);
    public static readonly DicomTag ScheduledProcedureStepStatus = Define(0x0040, 0x0020, CS);
    public static readonly DicomTag ScheduledProcedureStepSequence = Define(0x0040, 0x0100, SQ);
    public static readonly DicomTag PerformedProtocolCodeSequence = Define(0x0040, 0x0260, SQ);
    public static readonly DicomTag RequestedProcedureID = Define(0x0040, 0x1001, SH);
    public static readonly DicomTag ReasonForTheRequestedProcedure = Define(0x0040, 0x1002, LO);
    public static readonly DicomTag RequestedProcedurePriority = Define(0x0040, 0x1003, SH);
    public static readonly DicomTag PlacerOrderNumberImagingServiceRequest = Define(0x0040, 0x2016, LO);
    public static readonly DicomTag FillerOrderNumberImagingServiceRequest = Define(0x0040, 0x2017, LO);

    // Performed steps and storage commitment
    public static readonly DicomTag ReferencedImageSequence = Define(0x0008, 0x1140, SQ);
    public static readonly DicomTag TransactionUID = Define(0x0008, 0x1195, UI);
    public static readonly DicomTag FailureReason = Define(0x0008, 0x1197, US);
    public static readonly DicomTag FailedSOPSequence = Define(0x0008, 0x1198, SQ);
    public static readonly DicomTag ReferencedNonImageCompositeSOPInstanceSequence = Define(0x0040, 0x0220, SQ);
    public static readonly DicomTag PerformedProcedureStepStatus = Define(0x0040, 0x0252, CS);
    public static readonly DicomTag ScheduledStepAttributesSequence = Define(0x0040, 0x0270, SQ);
    public static readonly DicomTag PerformedSeriesSequence = Define(0x0040, 0x0340, SQ);

    // Structured reports
    public static readonly DicomTag MeasurementUnitsCodeSequence = Define(0x0040, 0x08EA, SQ);
    public static readonly DicomTag RelationshipType = Define(0x0040, 0xA010, CS);
    public static readonly DicomTag VerifyingOrganization = Define(0x0040, 0xA027, LO);
    public static readonly DicomTag VerificationDateTime = Define(0x0040, 0xA030, DT);
    public static readonly DicomTag ObservationDateTime = Define(0x0040, 0xA032, DT);
    public static readonly DicomTag ValueType = Define(0x0040, 0xA040, CS);
    public static readonly DicomTag ConceptNameCodeSequence = Define(0x0040, 0xA043, SQ);
    public static readonly DicomTag ContinuityOfContent = Define(0x0040, 0xA050, CS);
    public static readonly DicomTag VerifyingObserverSequence = Define(0x0040, 0xA073, SQ);
    public static readonly DicomTag VerifyingObserverName = Define(0x0040, 0xA075, PN);
    public static readonly DicomTag VerifyingObserverIdentificationCodeSequence = Define(0x0040, 0xA088, SQ);
    public static readonly DicomTag DateTime = Define(0x0040, 0xA120, DT);
    public static readonly DicomTag Date = Define(0x0040, 0xA121, DA);
    public static readonly DicomTag Time = Define(0x0040, 0xA122, TM);
    public static readonly DicomTag PersonName = Define(0x0040, 0xA123, PN);
    public static readonly DicomTag UID = Define(0x0040, 0xA124, UI);
    public static readonly DicomTag TextValue = Define(0x0040, 0xA160, UT);
    public static readonly DicomTag ConceptCodeSequence = Define(0x0040, 0xA168, SQ);
    public static readonly DicomTag PurposeOfReferenceCodeSequence = Define(0x0040, 0xA170, SQ);
    public static readonly DicomTag MeasuredValueSequence = Define(0x0040, 0xA300, SQ);
    public static readonly DicomTag NumericValueQualifierCodeSequence = Define(0x0040, 0xA301, SQ);
    public static readonly DicomTag NumericValue = Define(0x0040, 0xA30A, DS);
    public static readonly DicomTag PredecessorDocumentsSequence = Define(0x0040, 0xA360, SQ);
    public static readonly DicomTag ReferencedRequestSequence = Define(0x0040, 0xA370, SQ);
    public static readonly DicomTag PerformedProcedureCodeSequence = Define(0x0040, 0xA372, SQ);
    public static readonly DicomTag CurrentRequestedProcedureEvidenceSequence = Define(0x0040, 0xA375, SQ);
    public static readonly DicomTag CompletionFlag = Define(0x0040, 0xA491, CS);
    public static readonly DicomTag VerificationFlag = Define(0x0040, 0xA493, CS);
    public static readonly DicomTag PreliminaryFlag = Define(0x0040, 0xA496, CS);
    public static readonly DicomTag ContentTemplateSequence = Define(0x0040, 0xA504, SQ);
    public static readonly DicomTag ContentSequence = Define(0x0040, 0xA730, SQ);
    public static readonly DicomTag TemplateIdentifier = Define(0x0040, 0xDB00, CS);

    // Encapsulated documents
    public static readonly DicomTag BurnedInAnnotation = Define(0x0028, 0x0301, CS);
    public static readonly DicomTag DocumentTitle = Define(0x0042, 0x0010, ST);
    public static readonly DicomTag EncapsulatedDocument = Define(0x0042, 0x0011, OB);
    public static readonly DicomTag MIMETypeOfEncapsulatedDocument = Define(0x0042, 0x0012, LO);
    public static readonly DicomTag SourceInstanceSequence = Define(0x0042, 0x0013, SQ);
    public static readonly DicomTag EncapsulatedDocumentLength = Define(0x0042, 0x0015, UL);

    // Waveforms
    public static readonly DicomTag MultiplexGroupTimeOffset = Define(0x0018, 0x1068, DS);
    public static readonly DicomTag WaveformOriginality = Define(0x003A, 0x0004, CS);
    public static readonly DicomTag NumberOfWaveformChannels = Define(0x003A, 0x0005, US);
    public static readonly DicomTag NumberOfWaveformSamples = Define(0x003A, 0x0010, UL);
    public static readonly DicomTag SamplingFrequency = Define(0x003A, 0x001A, DS);
    public static readonly DicomTag MultiplexGroupLabel = Define(0x003A, 0x0020, SH);
    public static readonly DicomTag ChannelDefinitionSequence = Define(0x003A, 0x0200, SQ);
    public static readonly DicomTag ChannelLabel = Define(0x003A, 0x0203, SH);
    public static readonly DicomTag ChannelStatus = Define(0x003A, 0x0205, CS);
    public static readonly DicomTag ChannelSourceSequence = Define(0x003A, 0x0208, SQ);
    public static readonly DicomTag ChannelSensitivity = Define(0x003A, 0x0210, DS);
    public static readonly DicomTag ChannelSensitivityUnitsSequence = Define(0x003A, 0x0211, SQ);
    public static readonly DicomTag ChannelSensitivityCorrectionFactor = Define(0x003A, 0x0212, DS);
    public static readonly DicomTag ChannelBaseline = Define(0x003A, 0x0213, DS);
    public static readonly DicomTag ChannelTimeSkew = Define(0x003A, 0x0214, DS);
    public static readonly DicomTag ChannelSampleSkew = Define(0x003A, 0x0215, DS);
    public static readonly DicomTag ChannelOffset = Define(0x003A, 0x0218, DS);
    public static readonly DicomTag WaveformBitsStored = Define(0x003A, 0x021A, US);
    public static readonly DicomTag FilterLowFrequency = Define(0x003A, 0x0220, DS);
    public static readonly DicomTag FilterHighFrequency = Define(0x003A, 0x0221, DS);
    public static readonly DicomTag FilterLowFrequencyCharacteristicsSequence = Define(0x003A, 0x0318, SQ);
    public static readonly DicomTag FilterHighFrequencyCharacteristicsSequence = Define(0x003A, 0x0319, SQ);
    public static readonly DicomTag AcquisitionContextSequence = Define(0x0040, 0x0555, SQ);
    public static readonly DicomTag ReferencedWaveformChannels = Define(0x0040, 0xA0B0, US);
    public static readonly DicomTag TemporalRangeType = Define(0x0040, 0xA130, CS);
    public static readonly DicomTag ReferencedSamplePositions = Define(0x0040, 0xA132, UL);
    public static readonly DicomTag ReferencedTimeOffsets = Define(0x0040, 0xA138, DS);
    public static readonly DicomTag ReferencedDateTime = Define(0x0040, 0xA13A, DT);
    public static readonly DicomTag AnnotationGroupNumber = Define(0x0040, 0xA180, US);
    public static readonly DicomTag WaveformAnnotationSequence = Define(0x0040, 0xB020, SQ);
    public static readonly DicomTag UnformattedTextValue = Define(0x0070, 0x0006, ST);
    public static readonly DicomTag WaveformSequence = Define(0x5400, 0x0100, SQ);
    public static readonly DicomTag WaveformBitsAllocated = Define(0x5400, 0x1004, US);
    public static readonly DicomTag WaveformSampleInterpretation = Define(0x5400, 0x1006, CS);
    public static readonly DicomTag WaveformPaddingValue = Define(0x5400, 0x100A, OW);
    public static readonly DicomTag WaveformData = Define(0x5400, 0x1010, OW);

    /// <summary>Every tag above.</summary>
    public static IEnumerable<DicomTag> All => Entries.Values.Select(entry => entry.Tag);

    internal static Entry? Find(DicomTag tag) => Entries.GetValueOrDefault(tag.Number);

    private static DicomTag Define(ushort group, ushort element, DicomVr vr, [CallerMemberName] string keyword = "")
    {
        var tag = new DicomTag(group, element);
        Entries.Add(tag.Number, new Entry(tag, vr, keyword));
        return tag;
    }

    internal sealed record Entry(DicomTag Tag, DicomVr Vr, string Keyword);
}

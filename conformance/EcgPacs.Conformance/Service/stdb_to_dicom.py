"""Writes a record of the MIT-BIH ST Change Database as one General ECG object, with pydicom.

    stdb_to_dicom.py RECORD OUT.dcm PATIENT_ID ACCESSION
"""
import sys
from pathlib import Path

import numpy
import pydicom
from pydicom import uid


def item(**attributes):
    dataset = pydicom.Dataset()
    dataset.update(attributes)
    return dataset


def code(value, scheme, meaning):
    return [item(CodeValue=value, CodingSchemeDesignator=scheme, CodeMeaning=meaning)]


def unpack_format_212(path):
    """Two 12-bit samples in three bytes; the middle byte has the high bits of both."""
    first, high, second = numpy.fromfile(path, numpy.uint8).astype(numpy.int16).reshape(-1, 3).T
    unsigned = numpy.column_stack([first + (high % 16) * 256, second + (high // 16) * 256])
    return ((unsigned + 2048) % 4096 - 2048).astype("<i2")


def channel(signal_line):
    units_per_millivolt = float(signal_line[2]) or 200
    return item(
        ChannelLabel=signal_line[8], ChannelSourceSequence=code("2:0", "MDC", "Unspecified lead"),
        ChannelSensitivity=f"{1000 / units_per_millivolt:.8f}",
        ChannelSensitivityUnitsSequence=code("uV", "UCUM", "microvolt"),
        ChannelSensitivityCorrectionFactor=1, ChannelBaseline=0, ChannelSampleSkew=0, WaveformBitsStored=16)


record, out, patient_id, accession = sys.argv[1:]
header, *signals = [line.split() for line in Path(record + ".hea").read_text().splitlines() if line[:1] not in "#"]
samples = unpack_format_212(record + ".dat")
ecg = item(
    SOPClassUID="1.2.840.10008.5.1.4.1.1.9.1.2", SOPInstanceUID=uid.generate_uid(), Modality="ECG", Manufacturer="",
    PatientID=patient_id, PatientName="Sample^Alex", PatientBirthDate="19700102", PatientSex="M",
    StudyInstanceUID=uid.generate_uid(), StudyID="1", StudyDate="20260301", StudyTime="093000",
    AccessionNumber=accession, ReferringPhysicianName="", SeriesInstanceUID=uid.generate_uid(), SeriesNumber=1,
    InstanceNumber=1, ContentDate="20260301", ContentTime="093000", AcquisitionDateTime="20260301093000",
    AcquisitionContextSequence=[],
    WaveformSequence=[item(
        WaveformOriginality="ORIGINAL", NumberOfWaveformChannels=2, NumberOfWaveformSamples=len(samples),
        SamplingFrequency=header[2], ChannelDefinitionSequence=[channel(line) for line in signals],
        WaveformBitsAllocated=16, WaveformSampleInterpretation="SS")])
ecg.WaveformSequence[0].add_new("WaveformData", "OW", samples.tobytes())
ecg.file_meta = pydicom.dataset.FileMetaDataset(item(TransferSyntaxUID=uid.ExplicitVRLittleEndian))
ecg.is_little_endian, ecg.is_implicit_VR = True, False
ecg.save_as(out, write_like_original=False)

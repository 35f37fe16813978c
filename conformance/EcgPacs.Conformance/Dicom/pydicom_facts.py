"""Prints, as JSON, what pydicom knows: `dictionary` of the standard, or `read FILE...`."""
import json
import sys

import pydicom
from pydicom.datadict import DicomDictionary
from pydicom.multival import MultiValue

NUMBERS = {"DS", "IS", "US", "SS", "UL", "SL", "FL", "FD"}


def describe(dataset):
    return {f"{element.tag:08X}": {"vr": element.VR, "value": value_of(element)} for element in dataset}


def value_of(element):
    if element.VR == "SQ":
        return [describe(item) for item in element.value]
    if isinstance(element.value, bytes):
        return len(element.value)
    if element.is_empty:
        return []
    values = element.value if isinstance(element.value, (MultiValue, list)) else [element.value]
    return [float(value) if element.VR in NUMBERS else str(value) for value in values]


if sys.argv[1] == "dictionary":
    print(json.dumps({f"{tag:08X}": {"vr": entry[0], "keyword": entry[4]} for tag, entry in DicomDictionary.items()}))
else:
    print(json.dumps([describe(pydicom.dcmread(path, force=True)) for path in sys.argv[2:]]))

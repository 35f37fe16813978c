"""Prints, as JSON, what python-hl7 reads in a result message."""
import base64
import hashlib
import json
import sys

import hl7

with open(sys.argv[1], encoding="utf-8", newline="") as file:
    message = hl7.parse(file.read())


def text(segment, field, component=1, repetition=1):
    try:
        return segment.extract_field(1, field, repetition, component, 1)
    except IndexError:
        return ""


def value(obx):
    if text(obx, 2) == "ED":
        return hashlib.sha256(base64.b64decode(text(obx, 5, 5), validate=True)).hexdigest()
    return message.unescape(text(obx, 5))


print(json.dumps({
    "event": message["MSH.F9.R1.C2"],
    "family": message["PID.F5.R1.C1"],
    "statuses": sorted({text(obx, 11) for obx in message.segments("OBX")}),
    "values": {text(obx, 3): value(obx) for obx in message.segments("OBX")},
}))

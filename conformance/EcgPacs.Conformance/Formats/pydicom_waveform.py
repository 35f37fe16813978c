"""Prints, as JSON, the microvolts of each channel of a DICOM file's first waveform group, as pydicom decodes them."""
import json
import sys

import pydicom

print(json.dumps(pydicom.dcmread(sys.argv[1]).waveform_array(0).T.tolist()))

"""Prints each line of a file in ICU's visual order, mirrored."""
import sys

import icu

with open(sys.argv[1], encoding="utf-8", newline="\n") as lines:
    for line in lines:
        bidi = icu.Bidi()
        bidi.setPara(icu.UnicodeString(line[:-1]), icu.Bidi.DEFAULT_LTR)
        sys.stdout.buffer.write(f"{bidi.writeReordered(icu.Bidi.DO_MIRRORING)}\n".encode())

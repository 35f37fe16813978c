"""An EHR made of python-hl7, which shares no code with EcgPacs.

    mllp_peer.py send PORT FILE... [--tls AUTHORITY [CERTIFICATE KEY]]     prints each answer as a line of JSON
    mllp_peer.py listen PORT FOLDER [--tls AUTHORITY CERTIFICATE KEY]      saves each message as JSON, and accepts it

A listener answers AE for the patient ID REJECTED.
"""
import argparse
import asyncio
import json
import ssl
import time
from pathlib import Path

import hl7
from hl7.mllp import open_hl7_connection, start_hl7_server

LIMIT_BYTES = 64 << 20


def fields(message):
    """The message as python-hl7 split it: a list of fields for each segment."""
    return json.dumps([[str(field) for field in segment] for segment in message])


def tls_context(files, purpose):
    if not files:
        return None
    context = ssl.create_default_context(purpose, cafile=files[0])
    context.verify_mode = ssl.CERT_REQUIRED
    if len(files) > 1:
        context.load_cert_chain(*files[1:])
    return context


def asks_for_an_answer(content):
    header = content.splitlines()[0].split(b"|")
    return header[14:16] != [b"NE", b"NE"]


async def send(args):
    context = tls_context(args.tls, ssl.Purpose.SERVER_AUTH)
    reader, writer = await open_hl7_connection("127.0.0.1", args.port, ssl=context, encoding="utf-8")
    for path in args.paths:
        content = path.read_bytes()
        writer.writeblock(content)
        await writer.drain()
        if asks_for_an_answer(content):
            print(fields(await asyncio.wait_for(reader.readmessage(), 60)))


async def listen(args):
    async def serve(reader, writer):
        try:
            while True:
                message = await reader.readmessage()
                partial = args.paths[0] / f"{time.time_ns()}.partial"
                partial.write_text(fields(message))
                partial.rename(partial.with_suffix(".json"))
                writer.writemessage(message.create_ack("AE" if message["PID.F3"] == "REJECTED" else "AA"))
                await writer.drain()
        except (asyncio.IncompleteReadError, ConnectionError, hl7.ParseException):
            writer.close()

    context = tls_context(args.tls, ssl.Purpose.CLIENT_AUTH)
    server = await start_hl7_server(serve, "127.0.0.1", args.port, ssl=context, encoding="utf-8", limit=LIMIT_BYTES)
    await server.serve_forever()


parser = argparse.ArgumentParser()
parser.add_argument("role", choices=["send", "listen"])
parser.add_argument("port", type=int)
parser.add_argument("paths", type=Path, nargs="+")
parser.add_argument("--tls", nargs="+")
arguments = parser.parse_args()
asyncio.run({"send": send, "listen": listen}[arguments.role](arguments))

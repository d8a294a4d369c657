#!/usr/bin/env python3
"""Prints each key that is pressed on any remote. Usage: watch-keys.py [SOCKET]"""

import json
import socket
import sys

CALL = {
    "method": "org.tdad.Events.Subscribe",
    "parameters": {"names": ["Input.Key"], "values": {"state": "pressed"}},
    "more": True,
}

with socket.socket(socket.AF_UNIX) as link:
    link.connect(sys.argv[1] if len(sys.argv) > 1 else "/run/tdad/socket")
    link.sendall(json.dumps(CALL).encode() + b"\0")
    rest = b""
    while data := link.recv(65536):
        *messages, rest = (rest + data).split(b"\0")
        for reply in map(json.loads, messages):
            results = reply["parameters"]
            if "error" in reply:
                sys.exit(results["message"])
            elif "subscribed" in results:
                print("Press a key", flush=True)
            elif "missed" in results:
                print("Missed", results["missed"], flush=True)
            elif "event" in results:
                key = results["event"]["values"]
                print(key["name"], "from", key["source"], flush=True)
sys.exit("tdad has gone")

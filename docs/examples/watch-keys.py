#!/usr/bin/env python3
"""Prints each key that is pressed on any remote. Usage: watch-keys.py [SOCKET]"""

import sys

import tdad

try:
    # Without a path, the client uses $TDAD_SOCKET, or else /run/tdad/socket.
    with tdad.Client(sys.argv[1] if len(sys.argv) > 1 else None) as box:
        events = box.events(tdad.InputKey, values={"state": "pressed"})
        print("Press a key", flush=True)
        for event in events:
            if isinstance(event, tdad.InputKey):
                print(event.name, "from", event.source, flush=True)
            elif isinstance(event, tdad.Missed):
                print("Missed", event.count, flush=True)
except tdad.Error as error:
    sys.exit(str(error))

"""Calls Kodi's JSON-RPC. Usage: ask.py METHOD PARAMETERS [FIELD-OF-THE-RESULT]"""

import json
import socket
import sys

call = {"jsonrpc": "2.0", "id": 1, "method": sys.argv[1], "params": json.loads(sys.argv[2])}
with socket.create_connection(("127.0.0.1", 9090), timeout=20) as kodi:
    kodi.sendall(json.dumps(call).encode())
    text, reply = "", {}
    # Notifications, which have no ID, may come before the reply.
    while "id" not in reply:
        try:
            reply, end = json.JSONDecoder().raw_decode(text)
            text = text[end:].lstrip()
        except ValueError:
            text += (kodi.recv(65536) or sys.exit("Kodi closed the connection")).decode()
if "error" in reply:
    sys.exit(str(reply["error"]))
if len(sys.argv) > 3:
    print(reply["result"][sys.argv[3]])

#!/usr/bin/env python3
"""Turns every device off when the red key is held, with asyncio. It honours $TDAD_SOCKET."""

import asyncio
import sys

import tdad

ALL_DEVICES = 15


async def main() -> None:
    long_red = {"name": "KEY_RED", "kind": "hold"}
    async with tdad.AsyncClient() as box, box.events(tdad.InputGesture, values=long_red) as events:
        print("Hold the red key", flush=True)
        async for event in events:
            if isinstance(event, tdad.InputGesture):
                await box.cec.standby(ALL_DEVICES)
                print("Everything is off", flush=True)


try:
    asyncio.run(main())
except tdad.Error as error:
    sys.exit(str(error))

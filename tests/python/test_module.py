"""Tests the generated Python module against the real daemon with a simulated chip."""

import ast
import asyncio
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import tdad

SOURCE = Path(os.environ["G_TEST_SRCDIR"])
DEVICE = """
[Device {}]
Bus=/dev/i2c-{}
InterruptLine=gpiochip0:17
PhysicalAddress=1.0.0.0
AutoScan=no
GestureDoubleMsec=0
Simulate=chip.standby=no, wire.speed=20, tv.power=on, rtc.time=1930807800
"""


class WithDaemon(unittest.TestCase):
    devices = ["hdmi0"]

    def setUp(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.path = folder / "socket"
        (folder / "conf").write_text("".join(map(DEVICE.format, self.devices, range(1, 9))))
        self.enterContext(mock.patch.dict(os.environ, TDAD_SOCKET=str(self.path), TDAD_DEVICE=""))
        self.daemon = subprocess.Popen(
            [Path(os.environ["G_TEST_BUILDDIR"], "src/tdad"), "--simulate=tda9951", "--session"]
            + ["--config", folder / "conf", "--socket", self.path, "--state-dir", folder],
            env=os.environ | {"DBUS_SESSION_BUS_ADDRESS": "unix:path=/nonexistent"},
        )
        self.addCleanup(self.stop)
        deadline = time.monotonic() + 60
        while not all(map(self.is_ready, self.devices)):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)
        self.box = self.enterContext(tdad.Client(timeout=60))

    def is_ready(self, device):
        try:
            with tdad.Client(device=device) as box:
                return box.cec.get_properties()["LogicalAddresses"] and box.clock.get_time()
        except tdad.Error:
            return False

    def stop(self):
        self.daemon.terminate()
        self.assertEqual(self.daemon.wait(), 0)


class Blocking(WithDaemon):
    def test_calls_take_defaults_and_give_plain_values(self):
        self.assertEqual(self.box.cec.query_power(), "on")
        self.assertEqual(self.box.cec.request(b"\x40\x8f", 0x90), b"\x04\x90\x00")
        self.assertIsNone(self.box.cec.transmit([0x40, 0x04]))
        self.box.cec.send_key("ok", address=0)
        self.assertEqual(self.box.cec.get_properties()["LogicalAddresses"], b"\x04")
        self.box.clock.set_repeating_alarm("Küche", "weekdays", "8am", "Europe/Berlin")
        rule = {"days": "mon-fri", "timeOfDay": "08:00", "zone": "Europe/Berlin"}
        alarm = {"name": "Küche", "time": 1930892400, "action": "wake"}
        self.assertEqual(self.box.clock.list_alarms(), [alarm | rule])

    def test_daemon_fills_in_absent_and_null_arguments(self):
        self.assertEqual(self.box._call("Cec.QueryPower", {}), {"status": "on"})
        self.box._link.send(b'{"method":"org.tdad.Cec.QueryPower","parameters":{"address":null}}\0')
        self.assertIn(b'"status":"on"', self.box._link.receive(60))
        self.box._call("Clock.SetRepeatingAlarm", {"name": "a", "days": "daily", "timeOfDay": "7am"})
        self.assertEqual(self.box.clock.list_alarms()[0]["action"], "wake")
        self.assertRaises(tdad.InvalidParameter, self.box._call, "Cec.Poll", {})

    def test_properties_are_those_of_their_types(self):
        for name in self.box.devices()["hdmi0"]:
            properties = getattr(tdad, name)(self.box).get_properties()
            self.assertEqual(set(properties), set(getattr(tdad, f"{name}Properties").__annotations__))

    def test_errors_have_their_own_classes(self):
        self.assertRaises(tdad.NotAcknowledged, self.box.cec.query_power, 8)
        self.assertRaises(tdad.InvalidParameter, self.box.cec.poll, 256)
        self.assertRaises(tdad.InvalidParameter, self.box.events, "Input.Keys")
        self.assertRaises(ValueError, self.box.events, tdad.Missed)
        self.assertRaises(tdad.NoDaemon, tdad.Client, self.path.with_name("other"))
        with self.assertRaisesRegex(tdad.NotFound, "news") as caught:
            self.box.clock.cancel_alarm("news")
        self.assertEqual(caught.exception.name, "org.tdad.Error.NotFound")

    def test_events_come_typed_and_filtered(self):
        with self.box.events(tdad.InputGesture, "Cec.OsdName", timeout=60) as events:
            self.box.simulator.send(b"\x04\x44\x72")
            self.box.simulator.send(b"\x04\x45")
            self.assertEqual(next(events), tdad.InputGesture("hdmi0", "cec", "KEY_RED", "tap", mock.ANY))
            self.box.cec.set_osd_name("Box")
            changed = next(events)
            self.assertEqual(changed, tdad.PropertiesChanged("hdmi0", "Cec", mock.ANY))
            self.assertEqual(changed.values["OsdName"], "Box")
        self.assertEqual(list(events), [])
        with self.box.events(tdad.CecMessageSent, values={"message": b"\x40\x04"}) as events:
            self.box.cec.query_power()
            self.box.cec.transmit(b"\x40\x04")
            self.assertEqual(next(events).message, b"\x40\x04")

    def test_late_reply_is_not_taken_for_the_next(self):
        self.box.timeout = 0.01
        self.assertRaises(tdad.NoAnswer, self.box.cec.request, b"\x40\x04", 0x89, 300)
        self.box.timeout = 60
        self.assertEqual(self.box.cec.query_power(), "on")

    def test_iteration_ends_on_close_and_fails_when_the_daemon_stops(self):
        closed, open_ = self.box.events("Panel"), self.box.events("Panel.KeyChanged", timeout=0)
        thread = threading.Thread(target=list, args=[closed])
        thread.start()
        closed.close()
        thread.join()
        self.assertRaises(tdad.NoAnswer, next, open_)
        self.stop()
        self.assertRaises(tdad.Cancelled, next, open_)
        self.assertRaises(tdad.NoDaemon, next, open_)
        self.assertRaises(tdad.NoDaemon, self.box.cec.query_power)


class Asyncio(WithDaemon):
    def test_calls_events_and_cancellation(self):
        async def run():
            async with tdad.AsyncClient() as box, box.events(tdad.PanelKeyChanged) as events:
                results = await asyncio.gather(box.cec.query_power(), box.cec.poll(8), box.devices())
                self.assertEqual(results, ["on", False, {"hdmi0": mock.ANY}])
                with self.assertRaises(asyncio.TimeoutError):
                    await asyncio.wait_for(box.cec.request(b"\x40\x04", 0x89, 300), 0.01)
                with self.assertRaises(tdad.NotAcknowledged):
                    await box.cec.query_power(8)
                await box.simulator.press_panel_key(3)
                seen = []
                async for event in events:
                    seen.append((event.key, event.pressed))
                    if not event.pressed:
                        events.close()
                self.assertEqual(seen, [(3, True), (3, False)])
                self.stop()
                with self.assertRaises(tdad.NoDaemon):
                    await box.cec.query_power()

        asyncio.run(asyncio.wait_for(run(), 60))


class SeveralDevices(WithDaemon):
    devices = ["hdmi0", "hdmi1"]

    def test_device_is_named_or_comes_from_the_environment(self):
        self.assertRaises(tdad.NoSuchDevice, self.box.cec.query_power)
        os.environ["TDAD_DEVICE"] = "hdmi1"
        with tdad.Client() as second, tdad.Client(device="hdmi0") as first:
            self.assertEqual(second.device_info.get_properties()["Bus"], "/dev/i2c-2")
            self.assertEqual(first.device_info.get_properties()["Bus"], "/dev/i2c-1")


class Contents(unittest.TestCase):
    def test_every_member_and_error_is_there(self):
        for path in SOURCE.glob("data/dbus/*1.xml"):
            name, root = path.stem.split(".")[-1][:-1], ElementTree.parse(path)
            for kind in (getattr(tdad, name), getattr(tdad, "Async" + name)):
                offered = {each.replace("_", "") for each in vars(kind)}
                self.assertLessEqual({m.get("name").lower() for m in root.iter("method")}, offered)
            for signal in root.iter("signal"):
                self.assertTrue(issubclass(getattr(tdad, name + signal.get("name")), tdad.Event))
        codes = re.findall(r"TDAD_ERROR_(\w+),", (SOURCE / "src/base/error.h").read_text())
        self.assertGreater(len(codes), 40)
        for code in codes:
            self.assertTrue(issubclass(getattr(tdad, code.title().replace("_", "")), tdad.Error))

    def test_only_the_standard_library_is_imported(self):
        nodes = list(ast.walk(ast.parse(Path(tdad.__file__).read_text())))
        names = [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
        names += [n.module for n in nodes if isinstance(n, ast.ImportFrom)]
        self.assertLessEqual({name.split(".")[0] for name in names}, sys.stdlib_module_names)


if __name__ == "__main__":
    unittest.main()

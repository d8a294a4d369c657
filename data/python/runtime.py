"""A client for tdad, the HDMI-CEC and front panel daemon, over its Unix socket.

    import tdad

    with tdad.Client() as box:
        box.cec.take_input()
        for event in box.events(tdad.InputGesture):
            print(event)

AsyncClient offers the same for asyncio. Every failure raises a subclass of Error.
"""

# This is the hand-written part of the module. The build appends the errors, events, interfaces and
# clients, which data/varlink/python_module.py generates from the XML.

from __future__ import annotations

import asyncio
import dataclasses
import json
import os
import socket
import threading
import time
import typing
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, TypeVar

DEFAULT_SOCKET = "/run/tdad/socket"

# The longest reply, a list of 10000 alarms, stays well below this.
_MESSAGE_LIMIT = 32 * 1024 * 1024
_Self = TypeVar("_Self")
_Object = dict[str, Any]


class Error(Exception):
    """The base of all errors. `name` is the error's full name on the socket, if it has one."""

    name: str = ""


class NoDaemon(Error, ConnectionError):
    """The daemon cannot be reached, or the connection to it has ended."""


class NoAnswer(Error, TimeoutError):
    """The client's own `timeout` has passed. A call may still be carried out."""


@dataclasses.dataclass(frozen=True)
class Event:
    """The base of all events. `device` is the name of the device that the event is from."""

    device: str
    # For a signal, its name in a subscription, such as "Input.Key".
    member: ClassVar[str] = ""


@dataclasses.dataclass(frozen=True)
class PropertiesChanged(Event):
    """Properties of an interface such as "Cec" have changed to these `values`."""

    interface: str
    values: _Object


@dataclasses.dataclass(frozen=True)
class InterfaceAdded(Event):
    """The device has gained an interface, whose properties have these `values`."""

    interface: str
    values: _Object


@dataclasses.dataclass(frozen=True)
class InterfaceRemoved(Event):
    """The device has lost an interface."""

    interface: str


@dataclasses.dataclass(frozen=True)
class UnknownEvent(Event):
    """An event from a newer daemon, with the JSON that describes it."""

    description: _Object


@dataclasses.dataclass(frozen=True)
class Missed(Event):
    """The daemon has dropped `count` events that were not read in time. `device` is empty."""

    count: int


# The generated part fills these tables.
_errors: dict[str, type[Error]] = {}
_signals: dict[str, tuple[type[Event], list[str]]] = {}
_byte_arrays: dict[str, list[str]] = {}


def _with_bytes(member: str, values: _Object) -> Any:
    """Turns the byte arrays among the results, arguments or properties of `member` into bytes."""
    arrays = _byte_arrays.get(member, [])
    return {name: bytes(value) if name in arrays else value for name, value in values.items()}


def _event(results: _Object) -> Event | None:
    if "missed" in results:
        return Missed("", results["missed"])
    if "event" not in results:
        return None
    event = results["event"]
    device, kind = event["device"], event["kind"]
    interface = event["interface"].removeprefix("org.tdad.")
    member = f"{interface}.{event.get('name', 'GetProperties')}"
    values = _with_bytes(member, event["values"])
    if kind == "signal" and member in _signals:
        signal, names = _signals[member]
        return signal(device, *(values[name] for name in names))
    if kind == "properties":
        return PropertiesChanged(device, interface, values)
    if kind == "added":
        return InterfaceAdded(device, interface, values)
    return InterfaceRemoved(device, interface) if kind == "removed" else UnknownEvent(device, event)


def _encode(member: str, parameters: Mapping[str, object], more: bool = False) -> bytes:
    given = {name: value for name, value in parameters.items() if value is not None}
    call = {"method": f"org.tdad.{member}", "parameters": given, "more": more}
    return json.dumps(call, default=list).encode() + b"\0"


def _decode(message: bytes) -> _Object:
    """Returns the results in a reply, or raises its error."""
    reply = json.loads(message)
    results: _Object = reply.get("parameters", {})
    if "error" in reply:
        error = _errors.get(reply["error"], Error)(results.get("message", reply["error"]))
        error.name = reply["error"]
        raise error
    return results


def _subscription(
    device: str | None, names: Iterable[str | type[Event]], values: Mapping[str, object] | None
) -> bytes:
    members = [name if isinstance(name, str) else name.member for name in names]
    if "" in members:
        raise InvalidName('give a signal class, or a name such as "Cec" or "Device.State"')
    filters = {"device": device, "names": members, "values": None if not values else dict(values)}
    return _encode("Events.Subscribe", filters, more=True)


class InvalidName(Error, ValueError):
    """events() was given a class that stands for no single signal."""


def _no_daemon(path: str, cause: BaseException | str) -> NoDaemon:
    return NoDaemon(f"cannot talk to tdad at {path}: {cause}")


class _Link:
    """One blocking connection."""

    def __init__(self, path: str, timeout: float | None) -> None:
        self._path, self._buffer = path, bytearray()
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(timeout)
        try:
            self._socket.connect(path)
        except OSError as cause:
            self._socket.close()
            raise _no_daemon(path, cause) from cause

    def send(self, message: bytes) -> None:
        try:
            self._socket.sendall(message)
        except OSError as cause:
            self.close()
            raise _no_daemon(self._path, cause) from cause

    def receive(self, timeout: float | None) -> bytes:
        deadline = None if timeout is None else time.monotonic() + timeout
        while (end := self._buffer.find(0)) < 0:
            try:
                left = None if deadline is None else max(deadline - time.monotonic(), 1e-6)
                self._socket.settimeout(left)
                data = self._socket.recv(65536)
            except socket.timeout:
                raise NoAnswer(f"nothing has come from tdad in {timeout} s") from None
            except OSError as cause:
                raise _no_daemon(self._path, cause) from cause
            if not data:
                raise _no_daemon(self._path, "the connection is closed")
            self._buffer += data
        message = bytes(self._buffer[:end])
        del self._buffer[: end + 1]
        return message

    def close(self) -> None:
        try:
            # Unlike close(), this wakes another thread that is waiting in receive().
            self._socket.shutdown(socket.SHUT_RDWR)
        except OSError:
            pass
        self._socket.close()


class _AsyncLink:
    """One asyncio connection, which is made when it is first used."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self._closed = False

    async def open(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        if self._closed:
            raise _no_daemon(self._path, "the connection is closed")
        if not self._streams:
            try:
                self._streams = await asyncio.open_unix_connection(self._path, limit=_MESSAGE_LIMIT)
            except OSError as cause:
                raise _no_daemon(self._path, cause) from cause
        return self._streams

    async def send(self, message: bytes) -> None:
        """Queues the whole message, or else nothing, even if the task is cancelled."""
        _, writer = await self.open()
        writer.write(message)

    async def receive(self) -> bytes:
        reader, _ = await self.open()
        try:
            return (await reader.readuntil(b"\0"))[:-1]
        except (OSError, asyncio.IncompleteReadError) as cause:
            raise _no_daemon(self._path, "the connection is closed") from cause

    def close(self) -> None:
        self._closed = True
        if self._streams:
            self._streams[1].close()


class _Closeable:
    def close(self) -> None:
        raise NotImplementedError

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Events(_Closeable):
    """An iterator of events, with a connection of its own. Creating it subscribes."""

    def __init__(self, link: _Link, subscription: bytes, limits: tuple[float | None, float | None]):
        self._link, self._closed = link, False
        subscribe_timeout, self._timeout = limits
        try:
            link.send(subscription)
            _decode(link.receive(subscribe_timeout))
        except BaseException:
            link.close()
            raise

    def __iter__(self) -> Events:
        return self

    def __next__(self) -> Event:
        while not self._closed:
            try:
                if event := _event(_decode(self._link.receive(self._timeout))):
                    return event
            except NoDaemon:
                if not self._closed:
                    raise
        raise StopIteration

    def close(self) -> None:
        """Ends the subscription and the iteration. Another thread may call this."""
        self._closed = True
        self._link.close()

    def __del__(self) -> None:
        self.close()


class AsyncEvents:
    """Like Events, for `async for`. Enter it with `async with` to subscribe before iterating."""

    def __init__(self, link: _AsyncLink, subscription: bytes) -> None:
        self._link, self._closed = link, False
        self._subscription: bytes | None = subscription

    async def __aenter__(self) -> AsyncEvents:
        if self._subscription:
            try:
                await self._link.send(self._subscription)
                self._subscription = None
                _decode(await self._link.receive())
            except Error:
                self.close()
                raise
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.close()

    def __aiter__(self) -> AsyncEvents:
        return self

    async def __anext__(self) -> Event:
        await self.__aenter__()
        while not self._closed:
            try:
                if event := _event(_decode(await self._link.receive())):
                    return event
            except NoDaemon:
                if not self._closed:
                    raise
        raise StopAsyncIteration

    def close(self) -> None:
        """Ends the subscription and the iteration."""
        self._closed = True
        self._link.close()


class _Settings:
    def __init__(self, path: str | os.PathLike[str] | None, device: str | None) -> None:
        self.path = os.fspath(path or os.environ.get("TDAD_SOCKET") or DEFAULT_SOCKET)
        self.device = device or os.environ.get("TDAD_DEVICE") or None
        # Replies come in the order of the calls. Those of calls that were given up are skipped.
        self._unanswered = 0


def _device_table(results: _Object) -> dict[str, list[str]]:
    return {
        device["name"]: [name.removeprefix("org.tdad.") for name in device["interfaces"]]
        for device in results["devices"]
    }


class _BlockingBase(_Settings, _Closeable):
    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        device: str | None = None,
        timeout: float | None = None,
    ) -> None:
        """Connects at once. `path` and `device` default to $TDAD_SOCKET and $TDAD_DEVICE.

        A call raises NoAnswer after `timeout` seconds; by default it waits for the daemon.
        """
        super().__init__(path, device)
        self.timeout = timeout
        self._link, self._lock = _Link(self.path, timeout), threading.Lock()

    def _exchange(self, member: str, parameters: Mapping[str, object]) -> _Object:
        with self._lock:
            self._link.send(_encode(member, parameters))
            self._unanswered += 1
            while self._unanswered:
                message = self._link.receive(self.timeout)
                self._unanswered -= 1
            return _decode(message)

    def _call(self, member: str, parameters: Mapping[str, object]) -> Any:
        return _with_bytes(member, self._exchange(member, {**parameters, "device": self.device}))

    def devices(self) -> dict[str, list[str]]:
        """Returns the name of each device, with its interfaces."""
        return _device_table(self._exchange("Server.ListDevices", {}))

    def events(
        self,
        *names: str | type[Event],
        values: Mapping[str, object] | None = None,
        timeout: float | None = None,
    ) -> Events:
        """Subscribes to events: all, or those of the signal classes and names that are given.

        A name is an interface ("Cec"), a signal ("Input.Key") or a property ("Device.State"). With
        `values`, an event must have those values. The iterator raises NoAnswer if no event comes
        in `timeout` seconds, and can be used again after that.
        """
        subscription = _subscription(self.device, names, values)
        return Events(_Link(self.path, self.timeout), subscription, (self.timeout, timeout))

    def close(self) -> None:
        """Disconnects, which ends the client's claims. Its event iterators carry on."""
        self._link.close()


class _AsyncBase(_Settings):
    def __init__(self, path: str | os.PathLike[str] | None = None, device: str | None = None):
        """Connects when first used. `path` and `device` default to $TDAD_SOCKET and $TDAD_DEVICE.

        Calls run one after another. A call may be cancelled, for example by asyncio.wait_for(),
        but the daemon still carries it out.
        """
        super().__init__(path, device)
        self._link, self._lock = _AsyncLink(self.path), asyncio.Lock()

    async def __aenter__(self: _Self) -> _Self:
        await typing.cast(_AsyncBase, self)._link.open()
        return self

    async def __aexit__(self, *exception: object) -> None:
        self.close()

    async def _exchange(self, member: str, parameters: Mapping[str, object]) -> _Object:
        async with self._lock:
            await self._link.send(_encode(member, parameters))
            self._unanswered += 1
            while self._unanswered:
                message = await self._link.receive()
                self._unanswered -= 1
            return _decode(message)

    async def _call(self, member: str, parameters: Mapping[str, object]) -> Any:
        results = await self._exchange(member, {**parameters, "device": self.device})
        return _with_bytes(member, results)

    async def devices(self) -> dict[str, list[str]]:
        """Returns the name of each device, with its interfaces."""
        return _device_table(await self._exchange("Server.ListDevices", {}))

    def events(
        self, *names: str | type[Event], values: Mapping[str, object] | None = None
    ) -> AsyncEvents:
        """Returns an asynchronous iterator of events. The arguments are as in Client.events()."""
        return AsyncEvents(_AsyncLink(self.path), _subscription(self.device, names, values))

    def close(self) -> None:
        """Disconnects, which ends the client's claims. Its event iterators carry on."""
        self._link.close()

"""Writes the API as the Markdown of docs/reference/api.md."""

import re
import textwrap

from idl import socket_interfaces, type_of
from model import Interface, Member, Value

INTRODUCTION = """\
# API reference

<!-- Generated from data/dbus by tools/api-reference. Edit the XML, not this page. -->

Every method, property and signal is available both over D-Bus and on the Varlink socket. A device
has only the interfaces that its hardware supports.

| | D-Bus | [Socket](socket.md) |
|---|---|---|
| Address | the name `org.tdad` | `/run/tdad/socket` |
| Devices | the ObjectManager at `/org/tdad` | `org.tdad.Server.ListDevices` |
| One device | the object `/org/tdad/NAME` | the parameter `device` |
| Methods | `org.tdad.Cec1.Transmit` | `org.tdad.Cec.Transmit` |
| Properties, all read-only | `org.freedesktop.DBus.Properties` | each interface's `GetProperties` |
| Signals and changes | signals and `PropertiesChanged` | `org.tdad.Events.Subscribe` |
| Errors | `org.tdad.Error.NAME` | the same, with a `message` |

This page gives D-Bus types. They correspond to these Varlink types on the socket:

| D-Bus | Varlink | Values |
|---|---|---|
"""

TYPES = {
    "b": "true or false",
    "y": "0 to 255",
    "q": "0 to 65535",
    "i": "signed, 32 bits",
    "u": "0 to 4294967295",
    "x": "signed, 64 bits",
    "t": "unsigned, 64 bits; on the socket at most 2^63 - 1",
    "s": "UTF-8 without NUL",
    "ay": "an array of bytes; `a` before any type means an array of it",
    "a{st}": "a map with strings for keys",
    "a{sv}": "a record, whose fields are listed where it is used; any may be absent",
}


def escape(text: str) -> str:
    """Escapes "<" outside code spans, so that a name such as <Standby> is not read as HTML."""
    return re.sub(r"(`[^`]*`)|<", lambda match: match[1] or "&lt;", text)


def paragraph(text: str) -> str:
    return textwrap.fill(escape(text), 100, break_on_hyphens=False, break_long_words=False) + "\n"


def row(*cells: str) -> str:
    return "| " + " | ".join(escape(cell).replace("|", "\\|") for cell in cells) + " |\n"


def table(headings: list[str], rows: list[str]) -> str:
    return row(*headings) + "|---" * len(headings) + "|\n" + "".join(rows)


def meaning(value: Value) -> str:
    fields = ", ".join(f"`{signature} {name}`" for name, signature in value.fields.items())
    return f"{value.note} Fields: {fields}.".strip() if fields else value.note


def listing(values: list[Value]) -> str:
    return ", ".join(f"{value.signature} {value.name}" for value in values)


def member_blocks(heading: str, member: Member) -> list[str]:
    notes = [
        paragraph(f"- `{value.name}`: {meaning(value)}").rstrip().replace("\n", "\n  ") + "\n"
        for value in member.inputs + member.outputs
        if meaning(value)
    ]
    return [f"### {heading}\n", paragraph(member.comment), *(["".join(notes)] if notes else [])]


def interface_blocks(interface: Interface) -> list[str]:
    blocks = [f"## {interface.name}\n", paragraph(interface.comment)]
    if interface.properties:
        rows = [row(f"`{p.name}`", f"`{p.signature}`", meaning(p)) for p in interface.properties]
        blocks.append(table(["Property", "Type", "Meaning"], rows))
    for method in interface.methods:
        results = f" → {listing(method.outputs)}" if method.outputs else ""
        blocks += member_blocks(f"`{method.name}({listing(method.inputs)}){results}`", method)
    for signal in interface.signals:
        blocks += member_blocks(f"Signal `{signal.name}({listing(signal.outputs)})`", signal)
    return blocks


def write_reference(interfaces: list[Interface], errors: dict[str, str]) -> str:
    types = "".join(row(f"`{s}`", f"`{type_of(s, {})}`", values) for s, values in TYPES.items())
    titles = [interface.name for interface in interfaces] + ["Errors", "Only on the socket"]
    links = [f"- [{t}](#{t.lower().replace('.', '').replace(' ', '-')})\n" for t in titles]
    blocks = [INTRODUCTION + types, "".join(links)]
    for interface in interfaces:
        blocks += interface_blocks(interface)
    blocks += [
        "## Errors\n",
        "An error's full name is `org.tdad.Error.NAME`. Its message says what to do.\n",
        table(["Name", "Cause"], [row(f"`{name}`", text) for name, text in errors.items()]),
        "## Only on the socket\n",
        *(f"```\n{text}```\n" for text in socket_interfaces().values()),
    ]
    return "\n".join(blocks)

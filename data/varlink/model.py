"""Reads and checks the API: interfaces from data/dbus, and errors from src/base/error.c."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]

# The types that JSON can carry, and the names that Varlink allows.
SIGNATURE = re.compile(r"a(?=.)(?P<element>[^{].*)|a\{s(?P<member>.+)\}|[bdinqstuvxy]")
FIELD_NAME = re.compile(r"[A-Za-z](_?[A-Za-z0-9])*")
MEMBER_NAME = re.compile(r"[A-Z][A-Za-z0-9]*")


@dataclass(frozen=True)
class Value:
    """An argument or a property."""

    name: str
    signature: str
    comment: str
    # The names and types of a record's fields.
    fields: dict[str, str]
    # What the socket takes if the argument is left out; None if it is required.
    default: str | int | bool | None = None
    # All the values that it can have, if the XML lists them.
    choices: tuple[str, ...] = ()

    @property
    def note(self) -> str:
        """The comment, followed by a sentence about the default if there is one."""
        if self.default is None:
            return self.comment
        optional = f"Optional on the socket, where the default is `{json.dumps(self.default)}`."
        return f"{self.comment} {optional}".strip()


@dataclass(frozen=True)
class Member:
    """A method, or a signal, which has only outputs."""

    name: str
    comment: str
    inputs: list[Value]
    outputs: list[Value]


@dataclass(frozen=True)
class Interface:
    name: str
    comment: str
    properties: list[Value]
    methods: list[Member]
    signals: list[Member]

    @property
    def varlink_name(self) -> str:
        return self.name.removesuffix("1")


def commented(parent: ElementTree.Element, tag: str) -> Iterator[tuple[ElementTree.Element, str]]:
    """Yields each child that has the tag, together with the XML comment just before it."""
    comment = ""
    for child in parent:
        if child.tag == tag:
            yield child, comment
        # In ElementTree, the tag of a comment node is a function instead of a string.
        comment = " ".join((child.text or "").split()) if callable(child.tag) else ""


def annotation(element: ElementTree.Element, name: str) -> str | None:
    found = element.find(f"annotation[@name='org.tdad.{name}']")
    return None if found is None else found.attrib["value"]


def read_value(element: ElementTree.Element, comment: str) -> Value:
    words = (annotation(element, "Fields") or "").split()
    fields = {name: signature for name, _, signature in (word.partition(":") for word in words)}
    signature, text = element.attrib["type"], annotation(element, "Default")
    default = text if text is None or signature == "s" else json.loads(text)
    choices = tuple((annotation(element, "Values") or "").split())
    return Value(element.attrib["name"], signature, comment, fields, default, choices)


def read_member(element: ElementTree.Element, comment: str) -> Member:
    member = Member(element.attrib["name"], comment, [], [])
    for argument, note in commented(element, "arg"):
        is_input = element.tag == "method" and argument.get("direction") != "out"
        (member.inputs if is_input else member.outputs).append(read_value(argument, note))
    return member


def read_interfaces() -> list[Interface]:
    interfaces = []
    for path in sorted(ROOT.glob("data/dbus/org.tdad.*[0-9].xml")):
        parser = ElementTree.XMLParser(target=ElementTree.TreeBuilder(insert_comments=True))
        for element, comment in commented(ElementTree.parse(path, parser).getroot(), "interface"):
            interfaces.append(
                Interface(
                    element.attrib["name"],
                    comment,
                    [read_value(*each) for each in commented(element, "property")],
                    [read_member(*each) for each in commented(element, "method")],
                    [read_member(*each) for each in commented(element, "signal")],
                )
            )
    return interfaces


def read_errors() -> dict[str, str]:
    """Returns a map from each error's name to its summary."""
    source = (ROOT / "src/base/error.c").read_text(encoding="utf-8")
    rows = re.findall(r'CODE\(\s*\w+,\s*"(\w+)",((?:\s*"[^"]*")+)\)', source)
    return {name: "".join(re.findall(r'"([^"]*)"', summary)) for name, summary in rows}


def fits_json(signature: str) -> bool:
    match = SIGNATURE.fullmatch(signature)
    inner = match and (match["element"] or match["member"])
    return fits_json(inner) if inner else match is not None


def value_problems(value: Value) -> Iterator[str]:
    for name, signature in [(value.name, value.signature), *value.fields.items()]:
        if not FIELD_NAME.fullmatch(name):
            yield f"{name}: Varlink does not allow that name; use camelCase"
        if not fits_json(signature):
            yield f"{name}: JSON cannot carry the type '{signature}'; use a{{sv}} for a record"
    if "v" in value.signature and not value.fields:
        yield f"{value.name}: name the record's fields in an org.tdad.Fields annotation"
    expected = {"s": str, "b": bool}.get(value.signature, int)
    if value.default is not None and type(value.default) is not expected:
        yield f"{value.name}: its org.tdad.Default is not of its type"
    # tdactl refuses a filter for a value that is not listed, so the list must not fall behind.
    described = set(re.findall(r"`([a-z][a-z0-9-]*)`", value.comment))
    if value.choices and value.signature == "s" and described != set(value.choices):
        yield f"{value.name}: its comment and its org.tdad.Values name different values"


def member_problems(member: Member) -> Iterator[str]:
    if not member.comment:
        yield "put a comment before it"
    if not MEMBER_NAME.fullmatch(member.name) or member.name == "GetProperties":
        yield "the socket cannot offer that name; choose another"
    if any(value.name == "device" for value in member.inputs):
        yield "on the socket, 'device' chooses the chip; rename the argument"
    for value in member.inputs + member.outputs:
        yield from value_problems(value)


def problems(interface: Interface) -> Iterator[str]:
    """Yields a message for each member that lacks a comment or cannot be offered over Varlink."""
    if not interface.comment:
        yield f"{interface.name}: put a comment before it"
    for value in interface.properties:
        if not value.comment:
            yield f"{interface.name}.{value.name}: put a comment before it"
        yield from (f"{interface.name}.{problem}" for problem in value_problems(value))
    for member in interface.methods + interface.signals:
        yield from (f"{interface.name}.{member.name}: {each}" for each in member_problems(member))

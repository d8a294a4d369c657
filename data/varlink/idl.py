"""Writes the API in Varlink's interface definition language."""

import textwrap
from pathlib import Path

from model import Interface, Member, Value

SCALARS = {"b": "bool", "d": "float", "s": "string", "v": "object"}
SCALARS |= dict.fromkeys("inqtuxy", "int")
DEVICE = Value("device", "?s", "The device's name. Optional if the daemon has only one device.", {})


def type_of(signature: str, fields: dict[str, str]) -> str:
    if signature.startswith("?"):
        return "?" + type_of(signature[1:], fields)
    if signature == "a{sv}" and fields:
        return "(" + ", ".join(f"{name}: ?{type_of(s, {})}" for name, s in fields.items()) + ")"
    if signature == "a{sv}":
        return "object"
    if signature.startswith("a{s"):
        return "[string]" + type_of(signature[3:-1], fields)
    if signature.startswith("a"):
        return "[]" + type_of(signature[1:], fields)
    return SCALARS.get(signature, "object")


def comment(text: str, indent: str = "") -> str:
    lines = textwrap.wrap(text, 78 - len(indent), break_on_hyphens=False, break_long_words=False)
    return "".join(f"{indent}# {line}\n" for line in lines)


def field(value: Value) -> str:
    signature = value.signature if value.default is None else "?" + value.signature
    return f"{comment(value.note, '  ')}  {value.name}: {type_of(signature, value.fields)}"


def struct(values: list[Value]) -> str:
    fields = [field(value) for value in values]
    return "(\n" + ",\n".join(fields) + "\n)" if fields else "()"


def method(member: Member) -> str:
    inputs, outputs = struct([*member.inputs, DEVICE]), struct(member.outputs)
    return f"{comment(member.comment)}method {member.name}{inputs} -> {outputs}\n"


def signal(member: Member) -> str:
    origin = f"org.tdad.Events.Subscribe delivers these values in the event {member.name}."
    text = comment(f"{member.comment} {origin}")
    return f"{text}type {member.name}Signal {struct(member.outputs)}\n"


def describe(interface: Interface) -> str:
    summary = (
        "Returns the current values of all properties."
        if interface.properties
        else "Returns nothing, because this interface has no properties."
    )
    # systemd's parser refuses a type with no fields, so such events are described in a comment.
    heading = comment(interface.comment) + "".join(
        comment(f"The event {member.name} has no values. {member.comment}")
        for member in interface.signals
        if not member.outputs
    )
    return "\n".join(
        [
            f"{heading}interface {interface.varlink_name}\n",
            method(Member("GetProperties", summary, [], interface.properties)),
            *map(method, interface.methods),
            *(signal(member) for member in interface.signals if member.outputs),
        ]
    )


def describe_errors(errors: dict[str, str]) -> str:
    summary = "The errors that any method may return. Each `message` says what to do."
    return "\n".join(
        [
            f"{comment(summary)}interface org.tdad.Error\n",
            *(f"{comment(text)}error {name} (message: string)\n" for name, text in errors.items()),
        ]
    )


def socket_interfaces() -> dict[str, str]:
    """Reads the hand-written *.varlink files: the interfaces that exist only on the socket."""
    paths = sorted(Path(__file__).parent.glob("*.varlink"))
    return {path.stem: path.read_text(encoding="utf-8") for path in paths}


def describe_all(interfaces: list[Interface], errors: dict[str, str]) -> dict[str, str]:
    texts = {interface.varlink_name: describe(interface) for interface in interfaces}
    texts |= socket_interfaces() | {"org.tdad.Error": describe_errors(errors)}
    return dict(sorted(texts.items()))

"""Writes the Python module: data/python/runtime.py, followed by classes made from the XML."""

import keyword
import re
import textwrap

from idl import socket_interfaces
from model import ROOT, Interface, Member, Value

SCALARS = {"b": "bool", "d": "float", "s": "str"} | dict.fromkeys("inqtuxy", "int")


def snake(name: str) -> str:
    """Turns GetI2cLog into get_i2c_log, and timeoutMsec into timeout_msec."""
    words = re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()
    return words + "_" if keyword.iskeyword(words) or words in ("device", "member") else words


def short_name(interface: Interface) -> str:
    return interface.varlink_name.removeprefix("org.tdad.")


def capital(name: str) -> str:
    return name[0].upper() + name[1:]


def docstring(paragraphs: list[str], indent: str) -> str:
    escaped = [text.replace("\\", "\\\\").replace('"', '\\"') for text in paragraphs if text]
    text = "\n\n".join(textwrap.fill(each, 88, break_on_hyphens=False) for each in escaped)
    return textwrap.indent(f'"""{text}\n"""\n', indent)


def notes(values: list[Value]) -> list[str]:
    return [f"{snake(value.name)}: {value.comment}" for value in values if value.comment]


def type_of(signature: str, record: str, is_input: bool = False) -> str:
    """`record` is the type to use for an a{sv}."""
    if signature == "a{sv}":
        return record
    if signature.startswith("a{s"):
        return f"dict[str, {type_of(signature[3:-1], record)}]"
    if signature.startswith("a"):
        return f"{'Iterable' if is_input else 'list'}[{type_of(signature[1:], record)}]"
    return SCALARS.get(signature, "Any")


class Types:
    """Gives each value its Python type, and collects the definitions that those types need."""

    def __init__(self) -> None:
        self.definitions: list[str] = []
        self._records: dict[str, str] = {}

    def of(self, value: Value, owner: str, is_input: bool = False) -> str:
        if value.signature == "ay" and not is_input:
            return "bytes"
        fields = ", ".join(f'"{name}": {type_of(s, "Any")}' for name, s in value.fields.items())
        if fields and fields not in self._records:
            name = self._records[fields] = f"{owner}{capital(value.name)}Record"
            self.definitions.append(f'{name} = typing.TypedDict("{name}", {{{fields}}}, total=False)\n')
        return type_of(value.signature, self._records.get(fields, "dict[str, Any]"), is_input)

    def fields(self, values: list[Value], owner: str) -> str:
        return "".join(f"    {snake(value.name)}: {self.of(value, owner)}\n" for value in values)


def error_classes(errors: dict[str, str]) -> list[str]:
    named = {f"org.tdad.Error.{name}": text for name, text in errors.items()}
    for interface, description in socket_interfaces().items():
        for comment, name in re.findall(r"((?:^#.*\n)*)^error (\w+)", description, re.MULTILINE):
            named[f"{interface}.{name}"] = " ".join(comment.replace("#", "").split())
    blocks = []
    for full, text in named.items():
        name = full.rpartition(".")[2]
        blocks.append(f'class {name}(Error):\n{docstring([text], "    ")}\n    name = "{full}"\n')
        blocks.append(f"_errors[{name}.name] = {name}\n")
    return blocks


def signal_class(owner: str, signal: Member, types: Types) -> str:
    name, member = owner + signal.name, f"{owner}.{signal.name}"
    return (
        f"@dataclasses.dataclass(frozen=True)\nclass {name}(Event):\n"
        f"{docstring([signal.comment, *notes(signal.outputs)], '    ')}\n"
        f'    member: ClassVar[str] = "{member}"\n{types.fields(signal.outputs, owner)}\n\n'
        f'_signals["{member}"] = ({name}, {[value.name for value in signal.outputs]})\n'
    )


def parameter_list(method: Member, owner: str, types: Types) -> str:
    """Keeps the XML's order. If that puts an optional argument first, those go by keyword."""
    required = [value for value in method.inputs if value.default is None]
    optional = [value for value in method.inputs if value.default is not None]
    words = ["self", *(f"{snake(v.name)}: {types.of(v, owner, True)}" for v in required)]
    if required + optional != method.inputs:
        words.append("*")
    words += [f"{snake(v.name)}: {types.of(v, owner, True)} = {v.default!r}" for v in optional]
    return ", ".join(words)


def result_of(method: Member, owner: str, types: Types) -> tuple[str, str]:
    """Returns the method's return type, and the expression that makes it from `results`."""
    items = ", ".join(f'results["{value.name}"]' for value in method.outputs)
    kinds = [types.of(value, owner) for value in method.outputs]
    if len(kinds) == 1:
        return kinds[0], f"typing.cast({kinds[0]!r}, {items})"
    return (f"tuple[{', '.join(kinds)}]", items) if kinds else ("None", "")


def method_text(method: Member, owner: str, types: Types, is_async: bool) -> str:
    if method.name == "GetProperties":
        kind, expression = f"{owner}Properties", f"typing.cast({owner}Properties, results)"
    else:
        kind, expression = result_of(method, owner, types)
    arguments = ", ".join(f'"{value.name}": {snake(value.name)}' for value in method.inputs)
    call = f'self._client._call("{owner}.{method.name}", {{{arguments}}})'
    return (
        f"    {'async ' * is_async}def {snake(method.name)}"
        f"({parameter_list(method, owner, types)}) -> {kind}:\n"
        + docstring([method.comment, *notes(method.inputs + method.outputs)], " " * 8)
        + f"        {'results = ' * bool(expression)}{'await ' * is_async}{call}\n"
        + f"        return {expression}\n" * bool(expression)
    )


def interface_class(interface: Interface, types: Types, is_async: bool) -> str:
    owner = short_name(interface)
    get = Member("GetProperties", "Returns the current values of all properties.", [], [])
    return "\n".join(
        [
            f"class {'Async' * is_async}{owner}:\n{docstring([interface.comment], '    ')}",
            f"    def __init__(self, client: {'_AsyncBase' if is_async else '_BlockingBase'}) -> None:\n"
            "        self._client = client\n",
            *(method_text(method, owner, types, is_async) for method in [get, *interface.methods]),
        ]
    )


def properties_class(interface: Interface, types: Types) -> str:
    owner = short_name(interface)
    comments = [f"{value.name}: {value.comment}" for value in interface.properties]
    return (
        f"class {owner}Properties(typing.TypedDict):\n"
        + docstring([f"The properties of {owner}.", *comments], "    ")
        + "".join(f"    {value.name}: {types.of(value, owner)}\n" for value in interface.properties)
    )


def byte_array_table(interface: Interface) -> str:
    members = [Member("GetProperties", "", [], interface.properties)]
    table = {
        f"{short_name(interface)}.{member.name}": arrays
        for member in members + interface.methods + interface.signals
        if (arrays := [value.name for value in member.outputs if value.signature == "ay"])
    }
    return f"_byte_arrays.update({table})\n" if table else ""


def client_class(interfaces: list[Interface], is_async: bool) -> str:
    summary = "A connection to the daemon, with an attribute for each interface of a device."
    blocks = [
        f"class {'AsyncClient(_AsyncBase)' if is_async else 'Client(_BlockingBase)'}:\n"
        + docstring([summary, "" if is_async else "Threads may share it, and take turns."], "    ")
    ]
    for owner in map(short_name, interfaces):
        # The attribute `device` is taken: it holds the device's name.
        attribute = "device_info" if owner == "Device" else snake(owner)
        kind = "Async" * is_async + owner
        blocks.append(
            f"    @property\n    def {attribute}(self) -> {kind}:\n        return {kind}(self)\n"
        )
    return "\n".join(blocks)


def write_module(interfaces: list[Interface], errors: dict[str, str]) -> str:
    types = Types()
    blocks = []
    for interface in interfaces:
        blocks += [
            properties_class(interface, types),
            *(signal_class(short_name(interface), signal, types) for signal in interface.signals),
            interface_class(interface, types, False),
            interface_class(interface, types, True),
            byte_array_table(interface),
        ]
    return "\n\n".join(
        [
            (ROOT / "data/python/runtime.py").read_text(encoding="utf-8"),
            "# The rest is generated from the interface XML.\n",
            *error_classes(errors),
            *types.definitions,
            *filter(None, blocks),
            client_class(interfaces, False),
            client_class(interfaces, True),
        ]
    )

"""Checks that the API still has everything that a release has offered."""

from collections.abc import Iterable, Iterator

from model import ROOT, Interface, Value

RELEASED = ROOT / "data/dbus/released-members.txt"


def arguments(values: list[Value]) -> str:
    return ", ".join(f"{value.signature} {value.name}" for value in values)


def field_lines(owner: str, values: list[Value]) -> Iterator[str]:
    """Yields a line for each field, since a later release may add fields to a record."""
    for value in values:
        for name, signature in value.fields.items():
            yield f"field {owner}.{value.name}.{name} {signature}"


def member_lines(interfaces: list[Interface], errors: Iterable[str]) -> Iterator[str]:
    """Yields a line for each method, signal, property, record field and error."""
    for interface in interfaces:
        for method in interface.methods:
            name = f"{interface.name}.{method.name}"
            yield f"method {name}({arguments(method.inputs)}) -> ({arguments(method.outputs)})"
            yield from field_lines(name, method.inputs + method.outputs)
        for signal in interface.signals:
            name = f"{interface.name}.{signal.name}"
            yield f"signal {name}({arguments(signal.outputs)})"
            yield from field_lines(name, signal.outputs)
        for value in interface.properties:
            yield f"property {interface.name}.{value.name} {value.signature}"
        yield from field_lines(interface.name, interface.properties)
    yield from (f"error {name}" for name in errors)


def missing_members(interfaces: list[Interface], errors: Iterable[str]) -> Iterator[str]:
    """Yields a message for each released member that has been removed, renamed or retyped."""
    present = set(member_lines(interfaces, errors))
    for line in RELEASED.read_text(encoding="utf-8").splitlines():
        if line not in present:
            yield f"{line}: this has been released, so it must stay; add a new member beside it"


def record_members(interfaces: list[Interface], errors: Iterable[str]) -> None:
    """Adds the present members to the list of released ones."""
    lines = {*RELEASED.read_text(encoding="utf-8").splitlines(), *member_lines(interfaces, errors)}
    RELEASED.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")

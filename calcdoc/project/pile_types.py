"""The `pile_types:` of a project: a pile described once, whose keys each method takes as far as it uses them."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress

from calcdoc.engine.fields import ChoiceField, Field
from calcdoc.engine.method import Method
from calcdoc.mechanics.piles.own_pile import PREFIX
from calcdoc.methods import BUILT_IN, find_method
from calcdoc.reading.values import Reader, as_scalar
from calcdoc.reading.words import chosen_option
from calcdoc.reading.yaml_tree import Keys, Node, Scalar, fault
from calcdoc.wording import CalcdocError, locate_errors, nearest

# A cap has inputs of these names too, but they are of the cap and its column.
_CAPS_OWN = {"concrete", "steel", "bar", "a", "R_s", "R_bt", "gamma_b1", "cover", "N", "H", "M", "Q"}
_DESCRIBING = ("pile-lateral", "pile-section")  # between them, these take the usual keys of a type


def type_fields(methods: Iterable[str] = BUILT_IN) -> dict[str, list[Field]]:
    """Return each key that a type may have, with its declarations in the methods of a single pile."""
    found: dict[str, list[Field]] = {}
    for field in (field for method in map(find_method, methods) if method.pile for field in method.fields):
        found.setdefault(field.name, []).append(field)
    return found


def read_pile_types(reader: Reader, node: Node) -> dict[str, dict[str, Node]]:
    return {name: reader.keys(each, _known_keys(each)) for name, each in reader.keys(node).items()}


def _known_keys(node: Node) -> Collection[str]:
    """Return keys that a type may have. All the methods are loaded only if it has an unusual one."""
    usual = type_fields(_DESCRIBING).keys()
    return usual if isinstance(node, Keys) and node.entries.keys() <= usual else type_fields()


def key_in(method: Method, key: str) -> str:
    """Return the input that a type's key gives the method; empty if it has no use for the key."""
    names = {field.name for field in method.fields}
    if method.cap_piles and PREFIX + key in names:
        return PREFIX + key
    return key if key in names and not (method.cap_piles and key in _CAPS_OWN) else ""


def _is_option(field: Field, entry: Node) -> bool:
    with suppress(CalcdocError), locate_errors():
        return isinstance(field, ChoiceField) and isinstance(entry, Scalar) and bool(chosen_option(entry.text, field))
    return False


def with_type(
    reader: Reader, method: Method, inputs: Node | None, named: Node, types: Mapping[str, Mapping[str, Node]]
) -> Keys:
    """Return a calculation's inputs together with those that it takes from the type that it names."""
    name, own = as_scalar(named).text, reader.keys(inputs)
    if name not in types:
        raise fault(named.place, "input.pile_type.unknown", name=name, hint=nearest(name, types))
    if not key_in(method, "size"):
        raise fault(named.place, "input.pile_type.no_pile", method=method.name)
    is_spun = "spun" in types[name] and key_in(method, "spun")
    if "wall" in types[name] and method.pile and method.pile.is_solid and not is_spun:
        raise fault(named.place, "input.pile_type.hollow", name=name, method=method.name)
    fields, taken = {field.name: field for field in method.fields}, {}
    for key, entry in types[name].items():
        if not (target := key_in(method, key)):
            continue
        # Each method has formulas of its own, and leaves another's to it.
        is_unknown = key == "formula" and not _is_option(fields[target], entry)
        if is_unknown and any(_is_option(each, entry) for each in type_fields()[key]):
            continue
        if target in own:
            reader.complain(own[target].place, "input.pile_type.twice", key=target, name=name, line=entry.place.line)
        taken[target] = entry
    return Keys({**taken, **own}, inputs.place if inputs else named.place)

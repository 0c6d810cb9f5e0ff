"""What every YAML file of calcdoc starts with: its format version and its decimal mark."""

from calcdoc.quantities.reading import Convention

from .files import decode
from .values import Reader, convention_in, whole_number
from .yaml_tree import Keys, Node, fault, parse_yaml

FORMAT_VERSION = 1


def open_document(reader: Reader, data: bytes, file: str, versioned: bool = True) -> Node:
    root, problems = parse_yaml(decode(data), file)
    if not isinstance(root, Keys):
        raise fault(root.place, "input.not_a_project")
    if "calcdoc" in root.entries:
        version = whole_number(root.entries["calcdoc"], 1, 10**9)
        if version > FORMAT_VERSION:
            raise fault(root.entries["calcdoc"].place, "input.newer_format", found=version, known=FORMAT_VERSION)
    elif versioned:
        reader.complain(root.place, "input.no_version", version=FORMAT_VERSION)
    reader.problems += problems
    return root


def convention_of(root: Node) -> Convention | None:
    return convention_in(root.entries) if isinstance(root, Keys) else None

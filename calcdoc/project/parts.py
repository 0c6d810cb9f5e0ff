"""Read `parts:`, by which a calculation runs only some parts of its method."""

from calcdoc.engine.method import Method
from calcdoc.reading.values import one_of
from calcdoc.reading.yaml_tree import Items, Node, fault


def with_parts(method: Method, node: Node) -> Method:
    known = [part.name for part in method.parts]
    if not known:
        raise fault(node.place, "input.no_parts", method=method.name)
    names = [one_of(each, known) for each in (node.items if isinstance(node, Items) else [node])]
    if not names:
        raise fault(node.place, "input.empty_parts", names=", ".join(known))
    return method.only(names)

"""Where calcdoc's own templates run: compiled to plain attributes and calls, without Jinja's lenient look-ups.

So in these templates `a.b` is never a key, a function is never handed the context, and none extends another. Beside a
firm's templates they run in the sandbox, as Jinja compiles them.
"""

from functools import lru_cache

import jinja2
from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.visitor import NodeTransformer
from markupsafe import Markup, escape

escaped_text = lru_cache(maxsize=4096)(escape)


def _escaped(shown: object) -> Markup:
    """Do as `escape`, which would copy markup and escape the same few words again and again."""
    if type(shown) is Markup:
        return shown
    return escaped_text(shown) if type(shown) is str else escape(shown)


class _Inlined(NodeTransformer):
    """A block in a loop would copy the whole context at each turn."""

    def visit_Block(self, node: nodes.Block) -> nodes.Block | list[nodes.Node]:
        return node.body if node.scoped else node


class _Direct(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:
        super().visit_Template(_Inlined().visit(node), frame)
        self.writeline("escape = environment.escaped")

    def visit_Getattr(self, node: nodes.Getattr, frame: Frame) -> None:
        self.visit(node.node, frame)
        self.write(f".{node.attr}")

    def visit_Call(self, node: nodes.Call, frame: Frame, forward_caller: bool = False) -> None:
        if forward_caller or node.kwargs or node.dyn_args or node.dyn_kwargs:
            super().visit_Call(node, frame, forward_caller=forward_caller)
            return
        self.visit(node.node, frame)
        self.visit(nodes.Tuple(node.args, "load"), frame)


class Trusted(jinja2.Environment):
    code_generator_class = _Direct
    escaped = staticmethod(_escaped)

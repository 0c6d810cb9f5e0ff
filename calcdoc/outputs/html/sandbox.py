"""Where a firm's templates run: with no reach beyond the note, and only so many steps."""

from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from calcdoc import limits

from .markup import Filters

steps_left: ContextVar[int] = ContextVar("steps_left")


class EndlessTemplateError(Exception):
    pass


def _spend() -> None:
    steps_left.set(left := steps_left.get() - 1)
    if left < 0:
        raise EndlessTemplateError


def _counted(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        _spend()
        yield item


class _CountingLoops(CodeGenerator):
    def visit_For(self, node: nodes.For, frame: Frame) -> None:
        counted = nodes.EnvironmentAttribute("counted", lineno=node.lineno)
        call = nodes.Call(counted, [node.iter], [], None, None, lineno=node.lineno)
        node.iter = call.set_environment(self.environment)
        super().visit_For(node, frame)


class Sandbox(ImmutableSandboxedEnvironment):
    code_generator_class = _CountingLoops
    intercepted_binops = frozenset(("*", "**"))
    counted = staticmethod(_counted)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return super().is_safe_attribute(obj, attr, value) and not isinstance(obj, Filters)

    def call(self, context: Context, obj: Any, /, *args: Any, **kwargs: Any) -> Any:
        _spend()
        return super().call(context, obj, *args, **kwargs)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        """Limit powers and repeated texts, one of which can take as long as any loop."""
        largest = max((abs(each) for each in (left, right) if isinstance(each, int)), default=0)
        is_repeat = operator == "*" and not all(isinstance(each, int | float) for each in (left, right))
        if (operator == "**" and largest > 1000) or (is_repeat and largest > limits.TEMPLATE_REPEAT):
            raise EndlessTemplateError
        return super().call_binop(context, operator, left, right)

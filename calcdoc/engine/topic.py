"""Declare steps, inputs and limit states whose wording stands in one file of the catalogue."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import Any

from msgspec import Struct

from calcdoc.wording import Text, current_language, has_message, say
from calcdoc.wording.boxes import about, is_in_form
from calcdoc.wording.text import Filling, Message

from .fields import ChoiceField, Field, Group, NumberField, Option, TableField
from .limit_states import LimitState, Role
from .sources import Citation
from .steps import Step, Wording, register
from .validity import Finding, Validity

Spellings = Mapping[str, tuple[str, ...]]
Declare = Callable[[Callable[..., Any]], Step]


class Topic(Struct, frozen=True):
    name: str

    def key(self, name: str) -> str:
        """Return a text's key in the catalogue, which is also the id of a section that it heads."""
        return f"{self.name}.text.{name}"

    def say(self, key: str, /, **fillings: Filling) -> Text:
        if fillings or is_in_form():
            return _message(self.key(key), fillings)
        return _fixed_message(self, key, current_language())

    def around(self, key: str, title: Wording, **fillings: str) -> Wording:
        """Return the wording of a text that holds another's `title`. It is asked for whenever its step runs."""
        kept = cache(lambda *_: self.say(key, title=title(), **fillings))
        return lambda: kept(current_language(), is_in_form())

    def step(
        self,
        spelling: str,
        unit: str | None,
        source: Citation | None,
        name: str = "",
        fixed: bool = False,
        role: Role | None = None,
        valid: Sequence[Validity] = (),
    ) -> Declare:
        """Register the function as `topic.function`. Variants of one result share a `name`."""

        def declare(function: Callable[..., Any]) -> Step:
            own = function.__name__
            step = Step(
                name or own,
                function,
                self._wording("step", own, name),
                spelling,
                unit,
                source,
                f"{self.name}.{own}",
                fixed,
                advice=self._wording("advice", own, optional=True),
                role=role,
                valid=tuple(valid),
                holds=self._wording("holds", own, optional=True),
                fails=self._wording("fails", own, optional=True),
            )
            return register(step)

        return declare

    def rule(self, source: Citation, role: Role, name: str = "", valid: Sequence[Validity] = ()) -> Declare:
        return self.step("", None, source, name, role=role, valid=valid)

    def condition(self, source: Citation, fails: Role | None = None) -> Callable[[Callable[[Any], Finding]], Validity]:
        """Declare the function as the test of a condition of validity. Broken, it `fails` a check in that role."""
        return lambda test: Validity(test.__name__, self._wording("condition", test.__name__), source, test, fails)

    def limit_state(self, name: str) -> LimitState:
        return LimitState(name, self._wording("state", name), self._wording("unchecked", name, optional=True))

    def number(self, name: str, spelling: str, unit: str, **details: Any) -> NumberField:
        return NumberField(name=name, title=self._wording("field", name), spelling=spelling, unit=unit, **details)

    def choice(self, name: str, options: Spellings, loose: Spellings | None = None, **details: Any) -> ChoiceField:
        """Declare a choice. `options` maps each option to its other spellings, and `loose` to ambiguous words."""
        described = {
            key: Option(partial(self._option, name, key), others, (loose or {}).get(key, ()))
            for key, others in options.items()
        }
        return ChoiceField(name=name, title=self._wording("field", name), options=described, **details)

    def table(self, name: str, *columns: NumberField | ChoiceField, **details: Any) -> TableField:
        return TableField(name=name, title=self._wording("field", name), columns=columns, **details)

    def group(self, name: str, *members: NumberField | ChoiceField, size: str = "") -> tuple[Field, ...]:
        """Return the members as the fields `name.member`."""
        group = Group(name, self._wording("field", name), size and f"{name}.{size}")
        return tuple(replace(each, name=f"{name}.{each.name}", group=group) for each in members)

    def _option(self, name: str, option: str) -> Text:
        """Return an option's words. One that is a code, such as B20, needs none."""
        return _first_message("", (f"{self.name}.option.{name}.{option}", f"engine.option.{option}"), True) or (option,)

    def _wording(self, part: str, *names: str, optional: bool = False) -> Wording:
        return partial(_first_message, f"{self.name}.{part}.", names, optional)


def _message(key: str, fillings: Mapping[str, Filling]) -> Message:
    message = Message(say(key, **fillings))
    message.key = "/".join([key, *[str(each) for each in fillings.values() if isinstance(each, (str, int))]])
    return message


@lru_cache(maxsize=4096)
def _fixed_message(topic: Topic, key: str, language: str) -> Message:
    return _message(topic.key(key), {})


def _first_message(prefix: str, names: tuple[str, ...], optional: bool) -> Text:
    return _first_in(prefix, names, optional, current_language(), is_in_form())


@cache
def _first_in(prefix: str, names: tuple[str, ...], optional: bool, language: str, in_form: bool) -> Text:
    keys = [prefix + name for name in names if name]
    found = next(filter(has_message, keys), None)
    with about(()):  # what is cached must serve every method
        return () if optional and found is None else say(found or keys[0])


YES_NO = {"yes": ("true", "có", "on", "đúng"), "no": ("false", "không", "off", "sai")}

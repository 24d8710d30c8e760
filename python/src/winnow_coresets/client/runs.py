"""Builds the engine's requests from a method's arguments. The engine reads and checks the words."""

import re
from collections.abc import Mapping
from typing import Any

import pyarrow as pa

from .._sources.arrays import array_of
from .._sources.labels import Labels
from .._sources.objects import is_path, path_or_name, paths_of, table_of
from .._sources.source import Summary
from .._sources.staging import file_for
from ..errors import UsageError
from .arguments import Parameters, Rules, listed, refuse_unknown
from .base import Opened

NO_METHOD = "none"
_SIGNALS = ("dynamics", "probabilities")


def benchmark_files(opened: Opened, against: Any) -> list[str] | None:
    if against is None:
        return None
    return paths_of(against) or [file_for(opened.link, against, "against")]


def signal_file(opened: Opened, summary: Summary, name: str, given: Any) -> str | None:
    """The engine sorts classes by name, so outputs that follow a `ClassLabel` are given theirs."""
    if given is None:
        return None
    table = table_of(opened.source.data)
    if name == "probabilities" and table and summary["label"] in table.names:
        classes = table.classes(summary["label"])
        if classes and not is_path(given) and not table_of(given):
            columns = array_of(given).reshape(len(given), -1).T
            names = classes[1:] if (len(columns), len(classes)) == (1, 2) else classes
            if len(columns) == len(names):
                given = pa.table([each.astype(float) for each in columns], names=names)
    return file_for(opened.link, given, name)


class RunBuilder:
    """Gives a signal to each step and method that declares it, and refuses it if none does."""

    def __init__(self, opened: Opened, rules: Mapping[str, Any], **budgets: Any) -> None:
        refuse_unknown(rules, Rules, "A method's own parameters go in parameters={...}.")
        self.summary = opened.summary()
        self._opened = opened
        self._rules = rules
        files = {
            name: signal_file(opened, self.summary, name, rules.get(name)) for name in _SIGNALS
        }
        self._signals = {name: file for name, file in files.items() if file}
        self._unused = set(self._signals)
        words = {
            name: listed(rules.get(name)) for name in ("where", "drop", "min", "max", "balance")
        }
        against = benchmark_files(opened, rules.get("against"))
        self.parsed = opened.link.call("parse", {**budgets, **words, "against": against})

    def rules(self) -> dict[str, Any]:
        """The steps, limits and tokenizer of a run, as far as there are any."""
        tokenizer = path_or_name(self._rules.get("tokenizer"))
        if tokenizer:
            self._opened.link.call("downloadTokenizer", {"tokenizer": tokenizer})
        rules = {"steps": self._steps(), "limits": self.parsed["limits"], "tokenizer": tokenizer}
        return {name: value for name, value in rules.items() if value}

    def parameters(
        self, method: str | None, given: Parameters | None, offered: list[Any] | None = None
    ) -> dict[str, Any]:
        """`offered` has the declarations, where `method` is not one that selects rows."""
        if not isinstance(method, (str, type(None))):
            raise UsageError(f'A method is a name, such as "auto", not {method!r}.')
        methods = self.summary["methods"] if offered is None else offered
        declared = next((each["parameters"] for each in methods if each["id"] == method), None)
        if declared is None and method != NO_METHOD:
            # The engine says what is wrong with the method.
            self._unused.clear()
        values = {name: file for name, file in self._signals.items() if name in (declared or {})}
        self._unused -= set(values)
        for written, value in (given or {}).items():
            name = re.sub(r"_(\w)", lambda found: found[1].upper(), written)
            name = name if name in (declared or {}) else written
            values[name] = self._value(written, (declared or {}).get(name, {}).get("type"), value)
        return values

    def refuse_unused(self, offered: list[Any] | None = None) -> None:
        for name in sorted(self._unused):
            methods = offered or self.summary["methods"]
            users = [each["id"] for each in methods if name in each["parameters"]]
            advice = f" These methods can: {', '.join(users)}." if users else ""
            raise UsageError(f"No method or step of this call can use {name}.{advice}")

    def _steps(self) -> list[dict[str, Any]]:
        drop = self._rules.get("drop")
        tuned = drop if isinstance(drop, Mapping) else {}
        steps = [*self.parsed["steps"], *(self._rules.get("steps") or [])]
        offered = self._opened.link.call("offeredSteps", {})["steps"] if steps else []
        settled = []
        for step in steps:
            given = {**(tuned.get(step.get("kind")) or {}), **step.get("parameters", {})}
            settled.append(
                {**step, "parameters": self.parameters(step.get("kind"), given, offered)}
            )
        return settled

    def _value(self, name: str, kind: str | None, value: Any) -> Any:
        if kind == "file" and not (value is None or (isinstance(value, str) and not value)):
            return signal_file(self._opened, self.summary, name, value)
        if kind == "model" and (model := path_or_name(value)):
            return self._opened.link.call("downloadLanguageModel", {"name": model})
        if kind == "rows":
            return self._opened.rows(value, name)
        if kind == "per-class" and isinstance(value, Mapping):
            labels = self._opened.source.labels(self.summary)
            if not isinstance(labels, Labels):
                return [(str(each), number) for each, number in value.items()]
            classes = labels.names_of(list(value), len(value))
            return list(zip(classes, value.values(), strict=True))
        return value

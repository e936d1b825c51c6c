"""Results over a grid of inputs: as columns of text, and as curves."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from exact import parallel
from exact.arith.reading import read_rational
from exact.arith.real import Real
from exact.operating.results import SampleSizeResult
from exact.report.columns import aligned
from exact.report.plot import save_curves

Document = Mapping[str, Any]

# How many n the saw-tooth shows before the first that reaches the power, and after the last dip.
_BESIDE = 20


def sweep_lines(documents: Sequence[Document], varying: Sequence[str]) -> list[str]:
    """`documents` are results as `result_json` gives them."""
    fields = _fields(documents)
    rows = [[*varying, *fields]] + [
        [*(each["inputs"][name] for name in varying), *(_cell(each["fields"].get(name)) for name in fields)]
        for each in documents
    ]

    notes = dict.fromkeys(note for each in documents for note in each.get("notes", ()))
    return [_title(documents[0], varying), *aligned(rows), *(notes if len(notes) < 4 else ())]


def save_sweep(path: Path, documents: Sequence[Document], x_name: str, varying: Sequence[str]) -> None:
    panels: dict[str, dict[str, list[tuple[float, float]]]] = defaultdict(lambda: defaultdict(list))
    for each in documents:
        label = " ".join(f"{name}={each['inputs'][name]}" for name in varying if name != x_name)
        for name in each["fields"].keys() & {"size", "power", "coverage", "width", "n"}:
            point = float(read_rational(each["inputs"][x_name])), float(each["fields"][name]["value"])
            panels[name][label].append(point)
    inputs = documents[0]["inputs"]
    target = {"size": "alpha", "coverage": "level"}.get(documents[0]["method"].partition(" ")[0])
    lines = {}
    if target in inputs and target not in varying:
        lines[f"nominal {inputs[target]}"] = float(read_rational(inputs[target]))
    save_curves(path, _title(documents[0], varying), x_name, dict(sorted(panels.items())), lines)


def save_saw_tooth(path: Path, result: SampleSizeResult, document: Document) -> None:
    """The power at each n about the answer, with the target, the first n that reaches it, and the last dip."""
    first = int(result.n)
    dip = None if result.last_dip is None else int(result.last_dip)
    last = min((dip or first) + _BESIDE, max(int(result.searched_to), first))
    sizes = range(max(1, first - _BESIDE), last + 1)
    shards = parallel.in_shards(partial(_rough_power, result.curve), sizes, len(sizes), "plot")
    power = dict(zip(sizes, (each for shard in shards for each in shard), strict=True))
    marks = {f"first n, {first}": (first, power[first])}
    if dip is not None:
        marks[f"last dip, {dip}"] = dip, power[dip]
    lines = {f"target {document['inputs']['power']}": float(result.inputs["power"])}
    save_curves(path, _title(document, ()), "n", {"power": {"": list(power.items())}}, lines, marks)


def _rough_power(power_at: Callable[[int], Real], n: int) -> float:
    return float(power_at(n))


def _fields(documents: Sequence[Document]) -> list[str]:
    return list(dict.fromkeys(name for each in documents for name in each["fields"]))


def _cell(value: Document | None) -> str:
    if value is None:
        return ""
    error = f" ± {value['standard_error']}" if value["status"] == "simulated" else ""
    return f"{value['value']}{error} {value['status']}"


def _title(document: Document, varying: Sequence[str]) -> str:
    fixed = (f"{name}={text}" for name, text in document["inputs"].items() if name not in varying)
    return " ".join([document["method"], *fixed])

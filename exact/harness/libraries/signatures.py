"""The ways in which people's functions take a method's inputs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from exact.designs.two_binomials.design import TWO_BINOMIALS
from exact.harness.libraries.template import AS_COLUMNS, AS_ROWS, Template
from exact.registry.method import Method

_TWO_GROUPS = [
    ("a 2×2 table with the groups as rows", [AS_ROWS]),
    ("a 2×2 table with the groups as columns", [AS_COLUMNS]),
    ("the four cells, a group at a time", ["{x1}", "{y1}", "{x2}", "{y2}"]),
    ("the four cells, the successes first", ["{x1}", "{x2}", "{y1}", "{y2}"]),
    ("the successes and the size of each group", ["{x1}", "{n1}", "{x2}", "{n2}"]),
    ("both groups' successes, then their sizes", ["{x1}", "{x2}", "{n1}", "{n2}"]),
    ("both groups' successes, then their sizes", ["[{x1}, {x2}]", "[{n1}, {n2}]"]),
]
# Other names that leave no doubt.
_SYNONYMS = {
    **{"count": "{k}", "nobs": "{n}", "prop": "{p}", "alpha": "{alpha}"},
    **{"count1": "{x1}", "nobs1": "{n1}", "count2": "{x2}", "nobs2": "{n2}"},
    **dict.fromkeys(("conf_level", "confidence_level"), "{level}"),
}
# How libraries spell an alternative, after our own way.
SPELLINGS: Sequence[Mapping[str, str]] = [
    {},
    {"less": "smaller", "greater": "larger"},
    {"less": "larger", "greater": "smaller"},
    {"two-sided": "two.sided"},
    {"two-sided": "two_sided"},
]


class Signature(NamedTuple):
    """`required` is None if it cannot be known, as for compiled code or *args."""

    names: Sequence[str]
    required: Sequence[str] | None
    positional: Sequence[str]
    takes_any: bool


class Binding(NamedTuple):
    """The unnamed `arguments`, and the `keywords`. Each keyword takes the first of its forms that a case fits.

    `text` says how the data were bound, unless by our names. A guess counts only if the function's answers bear it out.
    """

    arguments: Sequence[Template]
    keywords: Mapping[str, Sequence[Template]]
    text: str = ""
    is_guess: bool = False

    @property
    def inputs(self) -> set[str]:
        forms = [*self.arguments, *(form for forms in self.keywords.values() for form in forms)]
        return {name for form in forms for name in form.inputs}


def bindings(signature: Signature, method: Method, held: Collection[str]) -> Iterator[Binding]:
    """The ways to pass all that the method needs, the likeliest first. `held` inputs need not be passed."""
    keywords = _by_name(signature, method)
    known = {name for forms in keywords.values() for name in forms[0].inputs}
    is_two_groups = TWO_BINOMIALS in method.designs
    open_names = (
        None if signature.required is None else [name for name in signature.required if name not in keywords]
    )
    if is_two_groups and "table" in signature.names and not known >= set(TWO_BINOMIALS.data):
        larger = keywords.pop("table", ())
        open_names = ["table", *(name for name in open_names or () if name != "table")]
    elif not open_names and not method.missing({*known, *held}):
        renamed = [
            f"{name} is {forms[0].text.strip('{}')}"
            for name, forms in keywords.items()
            if name not in method.inputs
        ]
        yield Binding((), keywords, ", ".join(renamed).replace("alpha is alpha", "alpha is 1 − level"))
        return
    else:
        larger = [Template("{table}")] if "table" in method.inputs else ()
    wanted = method.missing({*known, *held})
    forms = [
        (text, texts, False)
        for text, texts in _TWO_GROUPS
        if is_two_groups and not known & set(TWO_BINOMIALS.data)
    ]
    forms += [(", ".join(wanted), [f"{{{name}}}" for name in wanted], len(wanted) > 1)] * bool(wanted)
    for text, texts, is_guess in forms:
        templates = list(map(Template, texts))
        if open_names is None:
            yield Binding(templates, keywords, f"its arguments are {text}", True)
        elif len(open_names) == len(texts):
            more = larger if len(texts) == 1 else ()
            bound = {name: [form, *more] for name, form in zip(open_names, templates, strict=True)}
            said = f"{', '.join(open_names)} {'is' if len(texts) == 1 else 'are'} {text}"
            yield Binding((), bound | keywords, said, is_guess)


def _by_name(signature: Signature, method: Method) -> dict[str, Sequence[Template]]:
    ours = method.inputs if signature.takes_any and not _has_other_names(signature, method) else ()
    keywords: dict[str, Sequence[Template]] = {
        name: [Template(f"{{{name}}}")] for name in method.inputs if name in signature.names or name in ours
    }
    for name in signature.names:
        if name in _SYNONYMS and name not in keywords:
            form = Template(_SYNONYMS[name])
            if form.inputs <= method.inputs.keys() - keywords.keys():
                keywords[name] = [form]
    return {name: keywords[name] for name in [*signature.names, *keywords] if name in keywords}


def _has_other_names(signature: Signature, method: Method) -> bool:
    return signature.required is None or any(name not in method.inputs for name in signature.required)

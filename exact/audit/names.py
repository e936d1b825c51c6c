"""The names that authors give to tests and intervals, as methods of the catalogue with their options."""

import re

from exact.caching import cached
from exact.catalogue.lookup import lookup
from exact.errors import InputError, quoted, suggestion
from exact.registry.case import ONE_SIDED
from exact.registry.method import Variant, all_methods

_FILLERS = re.compile(
    r"['’]s\b|\b(?:the|tests?|exact|unconditional|with|and|for|by|method|interval|ci|of independence|count data)\b"
)
_SQUARE = re.compile(r"\b(?:chi|χ|x)[ -]?(?:squared?|sq|\^?2|²)")
_SQUARE_IN_PROSE = re.compile(
    r"(?:\bchi|\bkhi|[χ𝜒ꭓ]|(?<![\d×] )\bx(?=\W{0,2}[2²]\W{1,2}(?:test|analys|or\b)))\W{0,2}(?:squ?a?r?e?d?s?|[2²])"
)
# Where one phrase holds another, the longer comes first.
_PHRASES = (
    (r"(?:two|2)[ .-]?(?:sided?|tailed|tails?)", "alternative", "two-sided"),
    (r"less|(?:lower|left)[ -]?(?:tail(?:ed)?|sided)", "alternative", "less"),
    (r"greater|(?:upper|right)[ -]?(?:tail(?:ed)?|sided)", "alternative", "greater"),
    (r"(?:one|1)[ .-]?(?:sided?|tailed|tail)", "alternative", ONE_SIDED),
    (r"mid[ -]?p", "midp", "true"),
    (r"unpooled", "pooled", "false"),
    (r"pooled(?![ _]z)", "pooled", "true"),
    (r"uncorrected|(?:without|no) (?:yates\W* )?(?:continuity )?correction|no yates", "correction", "none"),
    (r"(?:yates\W*)?(?:continuity[ -])?correct(?:ion|ed)|yates|continuity", "correction", "yates"),
)


@cached(1024, setup=True)
def read_name(text: str) -> Variant | None:
    """What a name stands for, or None if it is not understood in full.

    >>> [str(read_name(text)) for text in ["Fisher's exact test", "χ² (Yates), one-tailed"]]
    ['fisher', 'pearson alternative=one-sided correction=yates']
    """
    typed = dict(re.findall(r"\b(\w+)=(\S+)", text))
    text = re.sub(r"\b\w+=\S+", " ", text).strip()
    try:
        return Variant(lookup(text).name, tuple(typed.items()))
    except InputError:
        return _read_phrase(text, typed)


def with_plain_squares(text: str) -> str:
    """The text in lower case, with every spelling of χ² as one word."""
    return _SQUARE_IN_PROSE.sub("chisquare", text.casefold())


def require_name(text: str) -> Variant:
    variant = read_name(text)
    if variant is None or not variant.method:
        bearers = [name for name in all_methods() if name.partition(".")[2] in _tokens(text.casefold())]
        hint = f" Did you mean {' or '.join(bearers)}?" if bearers else suggestion(text[:100], all_methods())
        raise InputError(f"there is no method {quoted(text)}.{hint or ' `exact methods` lists them.'}")
    return variant


def _read_phrase(text: str, typed: dict[str, str]) -> Variant | None:
    rest = _FILLERS.sub(" ", _SQUARE.sub("chisquare", text.casefold().replace("_", " ")))
    options: dict[str, str] = {}
    for pattern, name, value in _PHRASES:
        rest, count = re.subn(rf"\b(?:{pattern})\b", " ", rest)
        if count and name not in options:
            options[name] = value
    tokens = _tokens(rest) or (["chisquare"] if "yates" in text.casefold() else [])
    if not tokens:
        return Variant("", tuple((options | typed).items()))
    for length in range(min(len(tokens), 6), 0, -1):
        known = _known().get(" ".join(tokens[:length]))
        if known and (chosen := _choice(known.method, tokens[length:])) is not None:
            options |= dict(known.options) | chosen | typed
            is_flag = True in lookup(known.method).options.get("correction", ())
            if is_flag and options.get("correction") in ("none", "yates"):
                options["correction"] = "true" if options["correction"] == "yates" else "false"
            return Variant(known.method, tuple(options.items()))
    return None


def _choice(method: str, tokens: list[str]) -> dict[str, str] | None:
    """The option that the words name, as "blaker" does after "fisher"."""
    if not tokens:
        return {}
    for name, choices in lookup(method).options.items():
        for option in choices:
            if isinstance(option, str) and _tokens(option) == tokens:
                return {name: option}
    return None


def _tokens(text: str) -> list[str]:
    return [word for word in re.findall(r"[^\W_]+", text) if word not in ("test", "interval")]


@cached(1, setup=True)
def _known() -> dict[str, Variant]:
    known = {" ".join(_tokens(name)): Variant(name) for name in all_methods()}
    for method in all_methods().values():
        known |= {name: Variant(method.name, options) for name, options in map(Variant.read, method.names)}
    return known

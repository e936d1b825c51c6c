"""The built-in targets. docs/tasks/validate.md lists their calls and conventions."""

import re

from exact.harness.libraries.packages import PACKAGES
from exact.harness.libraries.r import R
from exact.harness.libraries.scipy import SCIPY
from exact.harness.libraries.statsmodels import STATSMODELS

LIBRARIES = {library.name: library for library in (SCIPY, STATSMODELS, R, *PACKAGES)}


def counterparts(name: str) -> dict[str, str]:
    """Our methods for another library's function, each with that library's call."""
    found: dict[str, str] = {}
    for library in LIBRARIES.values():
        # In R a dot is part of a name, so `test` is not `binom.test`.
        pattern = rf"(?:^|{'::' if library.is_r else '[.]'}){re.escape(name.casefold())}$"
        for call in library.calls:
            functions = [call.name.split()[0], *re.findall(r"([\w.:]{5,})\(", call.source)]
            if any(re.search(pattern, each.casefold()) for each in functions):
                found.setdefault(call.method, f"{library.name}: {call.name}")
    return found

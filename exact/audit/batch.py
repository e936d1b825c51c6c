"""Many files in one run. A bad one costs only itself."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from exact.audit.results import Audit
from exact.audit.run import audit_request
from exact.audit.user_file import Request
from exact.documents.formats import ARTICLE_SUFFIXES, SHEET_SUFFIXES
from exact.errors import ExactError, InputError, LimitError
from exact.parallel import in_shards


class Refusal(NamedTuple):
    """A file that was not audited. `status` is 0 for a sheet in a folder that holds nothing to audit."""

    file: str
    cause: str
    status: int


class Batch(NamedTuple):
    audits: list[Audit]
    refusals: list[Refusal]


def audit_batch(sources: Sequence[str], request: Request, left_out: Collection[Path] = ()) -> Batch:
    """Audit files and folders with the options of `request`. `left_out` are the run's own outputs."""
    files = list(dict.fromkeys(file for source in sources for file in _files(source, left_out)))
    if not files:
        raise InputError(f"there is no article or sheet in {', '.join(sources)}.")
    requests = [replace(request, path=file) for file in files]
    outcomes = [
        each for shard in in_shards(_audit_or_refusal, requests, len(files), "Auditing") for each in shard
    ]
    refusals = [
        Refusal(each.file, "it has no table to audit.", 0) if _is_bystander(each, sources) else each
        for each in outcomes
        if isinstance(each, Refusal)
    ]
    return Batch([each for each in outcomes if isinstance(each, Audit)], refusals)


def _files(source: str, left_out: Collection[Path]) -> Iterator[str]:
    if not Path(source).is_dir():
        yield source
        return
    outputs = {each.resolve() for each in left_out}
    for path in sorted(Path(source).rglob("*")):
        # A browser saves a page's frames in NAME_files, and Word keeps a lock in ~$NAME.
        is_hidden = any(
            part.startswith((".", "~$")) or part.endswith("_files") for part in path.relative_to(source).parts
        )
        is_output = not outputs.isdisjoint([path.resolve(), *path.resolve().parents])
        if (
            path.suffix.lower() in (*ARTICLE_SUFFIXES, *SHEET_SUFFIXES)
            and path.is_file()
            and not (is_hidden or is_output)
        ):
            yield str(path)


def _is_bystander(refusal: Refusal, sources: Sequence[str]) -> bool:
    is_text = Path(refusal.file).suffix.lower() in SHEET_SUFFIXES[1:]
    return is_text and refusal.status == InputError.exit_status and refusal.file not in sources


def _audit_or_refusal(request: Request) -> Audit | Refusal:
    try:
        return audit_request(request)
    except ExactError as error:
        return Refusal(
            request.path,
            re.sub(rf"^{re.escape(request.path)}(:?) ", lambda at: "" if at[1] else "it ", str(error)),
            error.exit_status,
        )
    except MemoryError:
        return Refusal(request.path, "it needs more memory than there is.", LimitError.exit_status)
    except Exception as error:  # A fault of ours on one odd file must not lose the others.
        return Refusal(
            request.path, f"reading it failed with {error!r}. Please report this.", InputError.exit_status
        )

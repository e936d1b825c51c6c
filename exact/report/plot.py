"""Curves, drawn with Matplotlib."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from exact.documents.atomic import replacing, require_writable
from exact.errors import InputError, missing_extra

Curves = Mapping[str, Sequence[tuple[float, float]]]

_FORMATS = (".png", ".svg", ".pdf")


def require_plot(path: Path) -> None:
    """Refuse a figure that cannot be made, before its values are computed."""
    require_writable(path)
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"a figure's name ends in one of {', '.join(_FORMATS)}, and {path.name} does not.")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise missing_extra("--plot", "Matplotlib", "plot") from None


def save_curves(
    path: Path,
    title: str,
    x_name: str,
    panels: Mapping[str, Curves],
    lines: Mapping[str, float],
    marks: Mapping[str, tuple[float, float]] | None = None,
) -> None:
    """One panel for each quantity, with labelled curves of (x, y). The first has the `lines` and the `marks`."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 1.5 + 2.8 * len(panels)), layout="constrained")
    axes = figure.subplots(len(panels), squeeze=False, sharex=True)[:, 0]
    for panel, (name, curves) in zip(axes, panels.items(), strict=True):
        for label, points in curves.items():
            marker = "." if len(points) < 60 else None
            panel.plot(*zip(*sorted(points), strict=True), label=label or None, linewidth=1.1, marker=marker)
        panel.set_ylabel(name)
        panel.grid(alpha=0.25)
    for label, height in lines.items():
        axes[0].axhline(height, color="0.35", linestyle="--", linewidth=0.9, label=label)
    for (label, point), style in zip((marks or {}).items(), ("C2^", "C3v"), strict=False):
        axes[0].plot(*point, style, markersize=8, label=label)
    if 0 < len(axes[0].get_legend_handles_labels()[0]) <= 16:
        axes[0].legend(fontsize="small")
    axes[0].set_title(title, fontsize="medium", wrap=True)
    axes[-1].set_xlabel(x_name)
    with replacing(path) as draft:
        figure.savefig(draft, dpi=130)

from pathlib import Path

import click

from exact.catalogue.lookup import lookup
from exact.cli import options
from exact.errors import InputError
from exact.registry.inputs import read_words
from exact.report.values import DefaultDigits, result_json, result_lines


@click.command("eval")
@click.argument("name", metavar="METHOD")
@click.argument("words", metavar="NAME=VALUE...", nargs=-1)
@options.digits
@click.option(
    "--certificate",
    "path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write a proof of the digits, which `exact verify` or a bare Python can check.",
)
@click.option("--closed-form", is_flag=True, help="Add each value as a rational or an algebraic number.")
@options.common
def command(
    name: str, words: tuple[str, ...], digits: int, path: Path | None, closed_form: bool, as_json: bool
) -> None:
    """Compute one method's result.

    \b
    exact eval boschloo x1=10 n1=25 x2=18 n2=25 alternative=less
    """
    method = lookup(name)
    # The two options import their code late, so that a plain run starts quickly.
    if path:
        from exact.certificates import writer
        from exact.documents import atomic

        writer.require_certificate(name)
        atomic.require_writable(path)
        _refuse_manifest(path)
    result = method(**read_words(words))
    inputs = method.write(result.inputs)
    if click.get_current_context().get_parameter_source("digits") is click.core.ParameterSource.DEFAULT:
        digits = DefaultDigits(digits)
    document = result_json(result, inputs, digits) if as_json else {}
    lines = [] if as_json else result_lines(result, inputs, digits)
    if closed_form:
        from exact.certificates.closed_forms import closed_forms
        from exact.report.closed_forms import closed_forms_json, closed_forms_lines

        forms = closed_forms(result)
        document["closed_form"] = closed_forms_json(forms)
        lines += closed_forms_lines(forms)
    if path:
        atomic.write_text(path, writer.certificate_text(writer.certificate(result, int(digits))))
    if as_json:
        options.print_json(document)
    else:
        options.print_lines(lines)


def _refuse_manifest(path: Path) -> None:
    from exact.tables.manifest import is_manifest

    if path.exists() and is_manifest(path):
        raise InputError(
            f"the certificate would replace {path}, the manifest of a table. Choose another name."
        )

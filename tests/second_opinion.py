"""The engine against the plain definitions, at any inputs."""

from exact.catalogue.lookup import lookup
from exact.tables.cells import compute
from proofs.confirm import DEFINITIONS, disputed


def departures(method, **inputs):
    """The fields whose first 30 digits are not those of the definition."""
    return disputed(compute(lookup(method), inputs, 30)[1], DEFINITIONS[method](**inputs), 30)

"""Every method once more, from its plain definition in fractions and mpmath. Nothing here imports `exact`.

A definition takes the inputs of a row by name, and returns its fields; one that it leaves out has no value. A field is
a number, or a claim of `claims.py` where checking an answer is plainer than finding it. These are second opinions,
not proofs: mpmath's rounding is not bounded, and two of its numbers that agree to 70 digits count as tied.
"""

from exact.cli.questions import question_command

command = question_command(
    "size",
    """The probability that a test rejects a true null hypothesis.

    With the true parameter left out, it is the proved supremum.

    \b
    exact size binomial.test n=23 p=0.15 alpha=0.05 rule=combined
    exact size pearson n1=10 n2=15
    exact size diff.test n1=100 n2=100 margin=-0.1 alternative=greater alpha=0.025
    """,
)

from exact.cli.questions import question_command

command = question_command(
    "power",
    """The probability that a test rejects, at the true parameters.

    \b
    exact power boschloo n1=20 n2=20 p1=0.2 p2=0.3..0.9:0.1
    exact power binomial.test n=30 p=0.5 true_p=0.7
    """,
)

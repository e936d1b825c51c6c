"""Every r×c table with given margins, for brute force."""

import itertools


def tables_with(rows, columns):
    if len(rows) == 1:
        yield (tuple(columns),)
        return
    for first in itertools.product(*(range(min(rows[0], each) + 1) for each in columns[:-1])):
        first = (*first, rows[0] - sum(first))
        if 0 <= first[-1] <= columns[-1]:
            left = [total - x for total, x in zip(columns, first, strict=True)]
            yield from ((first, *rest) for rest in tables_with(rows[1:], left))


def seeded_margins(random, count):
    """Margins that are often equal, so that many tables tie."""
    for _ in range(count):
        height, width = random.choice([(2, 3), (2, 6), (3, 3), (3, 4), (4, 3), (4, 4), (5, 2)])
        n = random.choice([8, 9] if height * width > 12 else [8, 12, 15])
        margins = []
        for side in (height, width):
            places = range(n) if random.random() < 0.5 else random.choices(range(side), k=n)
            margins.append([sum(place % side == i for place in places) for i in range(side)])
        yield margins

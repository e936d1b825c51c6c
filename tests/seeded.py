"""Random inputs that several tests share."""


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


def seeded_litters(generator, litters, sizes):
    p, rho = generator.choice([0.05, 0.1, 0.3, 0.5, 0.9]), generator.choice([0.02, 0.1, 0.3, 0.5, 0.9])
    chosen = [generator.choice(sizes) for _ in range(litters)]
    probabilities = [generator.betavariate(p / rho - p, (1 - p) / rho - (1 - p)) for _ in chosen]
    return [
        sum(generator.random() < c for _ in range(n)) for n, c in zip(chosen, probabilities, strict=True)
    ], chosen

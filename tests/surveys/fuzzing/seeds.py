"""Seeds, and the odd text that every parser is given."""

import os
from random import Random

TIMES = int(os.environ.get("FUZZ_TIMES", "1"))

_PIECES = [
    *"0123456789 .,-/:+'\"°#%()_eENSWTZhms\t\n",
    *("00", "12", "31", "60", "366", "1899", "2025", "9999", "45944", "1e999", "nan", "inf"),
    *("Oct", "May", "am", "pm", "min", "day", "zone", "week", "every", "no fish", "r/c", "#ERROR"),
    *("٣", "２", "²", "½", "①", "ß", "İ", "\u0301", "\u2212", "\u00a0", "\u2028", "🐟"),
]


def for_each_seed(check, seeds):
    """Call `check` with one generator after another. A failure names its seed."""
    for seed in range(seeds * TIMES):
        try:
            check(Random(seed))
        except Exception as error:
            raise AssertionError(f"It fails with seed {seed}.") from error


def odd_text(random):
    return "".join(random.choices(_PIECES, k=random.choice([1, 1, 2, 3, 5, 8])))


def mistyped(random, text):
    at = random.randint(0, len(text))
    return text[:at] + random.choice(["", *_PIECES]) + text[at + random.randint(0, 2) :]


def shuffled(random, items):
    items = list(items)
    return random.sample(items, len(items))

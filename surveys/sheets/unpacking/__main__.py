"""Cap this process, read a workbook from standard input, and print its `Book` as JSON."""

import json
import sys

from surveys.sheets.unpacking import UNREADABLE
from surveys.sheets.unpacking.cells import convert

_MOST_MEMORY = 900 * 2**20


def main() -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        book = convert(sys.stdin.buffer.read())
    except MemoryError:
        raise
    except BaseException as error:  # the parser's panics are not Exceptions
        if "limit exceeded" in str(error).lower():  # newer parsers refuse a far-off cell themselves
            raise
        sys.exit(UNREADABLE)
    json.dump(book, sys.stdout)


if __name__ == "__main__":
    main()

"""Cap this process, read choices and then a file from standard input, and print a `Drawing`."""

import json
import sys

from surveys.geo import Choices
from surveys.geo.reading import Drawing, WhichLayerError, not_a_map
from surveys.geo.reading.layers import drawing_of
from surveys.sheets.problems import InputError
from surveys.sheets.unpacking import REFUSED, cap_memory


def main() -> None:
    cap_memory()
    wanted, choices = json.loads(sys.stdin.buffer.readline())
    try:
        found = drawing_of(sys.stdin.buffer.read(), wanted, Choices(*choices))
    except (MemoryError, ImportError):
        raise
    except WhichLayerError as question:
        found = Drawing([], question.layers, "", [])
    except Exception as error:  # a damaged file can break a parser in any way
        problem = (error if isinstance(error, InputError) else not_a_map()).problems[0]
        json.dump([problem.code, problem.message, None, problem.column], sys.stdout)
        sys.exit(REFUSED)
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main()

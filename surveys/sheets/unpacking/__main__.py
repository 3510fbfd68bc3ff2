"""Cap this process, read a file from standard input, and print its `Contents` as JSON."""

import json
import sys

from surveys.sheets.problems import InputError
from surveys.sheets.unpacking import REFUSED, UNREADABLE, cap_memory
from surveys.sheets.unpacking.files import contents, is_too_large


def main() -> None:
    cap_memory()
    try:
        found = contents(sys.stdin.buffer.read())
    except InputError as error:
        json.dump([error.problems[0].code, error.problems[0].message], sys.stdout)
        sys.exit(REFUSED)
    except BaseException as error:  # the parser's panics are not Exceptions
        if is_too_large(error) or isinstance(error, ImportError):
            raise
        sys.exit(UNREADABLE)
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main()

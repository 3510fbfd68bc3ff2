"""What a release offers to programs.

Each part has `listed`, which describes the running code as JSON, and `broken`, which says what
the running code no longer honours of an earlier list.
"""

from tests.releases.interface import commands, fields, names, routes, settings

PARTS = {
    "routes": routes,
    "commands": commands,
    "settings": settings,
    "fields": fields,
    "names": names,
}

"""Which names are public, from reading the source and the docs."""

import ast
import re
from contextlib import suppress
from functools import cache

from tests.releases.interface.source import PACKAGES, is_ours, root

_WHOLLY_PUBLIC = "estimates.methods."
_DOTTED = re.compile(rf"\b(?:{'|'.join(PACKAGES)})(?:[.:]\w+)+")


def public_names():
    """Each by the path that it is used by, and by the path where it is defined."""
    public = {name for name in _definitions() if name.startswith(_WHOLLY_PUBLIC)}
    public |= {name for name in _exports() if name.startswith(_WHOLLY_PUBLIC)}
    for folder, dotted in _uses():
        used = _module_and_name(dotted)
        defined = used and _definition_of(used)
        if defined and _definitions()[defined] != folder:
            public |= {used, defined}
    return {name for name in public if not re.search(r"\._(?!_version__)", name)}


@cache
def _modules():
    """Our source files, by the name that imports them."""
    paths = (path for package in PACKAGES for path in (root() / package).rglob("*.py"))
    return {
        ".".join(path.relative_to(root()).with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
    }


@cache
def _tree(path):
    return ast.parse(path.read_text(encoding="utf-8"))


@cache
def _definitions():
    """The folder of each function, class and constant that is at the top of a module."""
    return {
        f"{module}.{name}": path.parent
        for module, path in _modules().items()
        for statement in _tree(path).body
        for name in _names_defined(statement)
    }


def _names_defined(statement):
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    if not isinstance(statement, ast.Assign | ast.AnnAssign):
        return []
    names = (node for node in _targets(statement) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store)]


def _targets(assignment):
    targets = assignment.targets if isinstance(assignment, ast.Assign) else [assignment.target]
    return (node for target in targets for node in ast.walk(target))


def _exports():
    """What each package's `__init__` passes on from its own modules."""
    for module, path in _modules().items():
        for name, origin in _imports(_tree(path)).items():
            if path.name == "__init__.py" and origin.startswith(f"{module}."):
                yield f"{module}.{name}"


def _imports(tree):
    """What each imported name stands for, where that is ours."""
    origins = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            origins |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
        elif isinstance(node, ast.Import):
            for alias in node.names:
                package = alias.name.split(".")[0]
                origins[alias.asname or package] = alias.name if alias.asname else package
    return {name: origin for name, origin in origins.items() if is_ours(origin)}


def _uses():
    """Each dotted name that is mentioned, with the folder of the file that mentions it."""
    for folder in (*PACKAGES, "tests", "benchmarks"):
        for path in (root() / folder).rglob("*.py"):
            if not path.is_relative_to(root() / "tests" / "releases"):
                yield from ((path.parent, dotted) for dotted in _uses_in_code(_tree(path)))
    for path in (root() / "README.md", root() / "pyproject.toml", *root().glob("docs/**/*.md")):
        yield from ((path.parent, dotted) for dotted in _uses_in_text(path.read_text("utf-8")))


def _uses_in_code(tree):
    origins = _imports(tree)
    yield from origins.values()
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in origins:
                yield f"{origins[first]}.{rest}"
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield from _DOTTED.findall(node.value)  # as in the settings


def _uses_in_text(text):
    yield from _DOTTED.findall(text)
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        with suppress(SyntaxError):
            yield from _uses_in_code(ast.parse(code))
    # A class or constant that is named with no path.
    names = set(re.findall(r"`([A-Z]\w+)`", text))
    yield from (each for each in _definitions() if each.rpartition(".")[2] in names)


def _module_and_name(dotted):
    """surveys.models.Season, from surveys.models.Season.objects. None for a module."""
    parts = dotted.replace(":", ".").split(".")
    for length in range(2, len(parts) + 1):
        if (name := ".".join(parts[:length])) not in _modules():
            return name
    return None


def _definition_of(dotted):
    """Follows a name through the modules that only import it."""
    if dotted in _definitions():
        return dotted
    module, _, name = dotted.rpartition(".")
    origin = module in _modules() and _imports(_tree(_modules()[module])).get(name)
    return _definition_of(origin) if origin and origin != dotted else None

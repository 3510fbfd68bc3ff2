"""Finding the parts of an xlsx or xlsb file, which is a zip whose parts link to one another."""

import posixpath
from xml.etree import ElementTree
from zipfile import ZipFile


def workbook(archive: ZipFile) -> str:
    """The part that lists the sheets. Blank if this is no Office file."""
    if not _find(archive, "_rels/.rels"):
        return _find(archive, "xl/workbook.xml")
    link = next(each for each in _links(archive, "") if each["Type"].endswith("/officeDocument"))
    return _target(archive, "", link)


def sheet(archive: ZipFile, link_id: str) -> str:
    source = workbook(archive)
    link = next(each for each in _links(archive, source) if each["Id"] == link_id)
    return _target(archive, source, link)


def _links(archive: ZipFile, source: str) -> list[dict[str, str]]:
    folder, name = posixpath.split(source.replace("\\", "/"))
    xml = archive.read(_find(archive, posixpath.join(folder, "_rels", f"{name}.rels")))
    return [link.attrib for link in ElementTree.fromstring(xml)]


def _target(archive: ZipFile, source: str, link: dict[str, str]) -> str:
    folder = posixpath.dirname(source.replace("\\", "/"))
    path = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
    return _find(archive, path) or _find(archive, link["Target"])


def _find(archive: ZipFile, path: str) -> str:
    """Writers differ in letter case and in their slashes."""
    names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    return names.get(path.lower(), "")

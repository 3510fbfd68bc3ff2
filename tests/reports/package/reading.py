"""Reads a package as a stranger would, with none of the code that wrote it."""

import csv
import hashlib
import io
import zipfile
from datetime import datetime
from functools import cache
from importlib.metadata import distribution

from lxml import etree

from reports.package.bundle import write_package
from reports.package.choices import choices_of

_FORMATS = {"YYYY-MM-DD": "%Y-%m-%d", "hh:mm:ss": "%H:%M:%S"}


@cache
def _schema():
    path = distribution("emlvp").locate_file("emlvp/schemas/EML2.2.0/xsd/eml.xsd")
    return etree.XMLSchema(etree.parse(str(path), etree.XMLParser(no_network=True)))


class Package:
    def __init__(self, content):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self.files = {name: archive.read(name) for name in archive.namelist()}
        (self.eml_name,) = [name for name in self.files if name.endswith(".xml")]
        self.eml = etree.fromstring(self.files[self.eml_name])

    @classmethod
    def of(cls, season, exact_positions=False):
        write_package(season, output := io.BytesIO(), choices_of(season, exact_positions))
        return cls(output.getvalue()).checked()

    @property
    def everything(self):
        return "\n".join(f"{name}\n{each.decode()}" for name, each in self.files.items())

    def rows(self, name):
        return list(csv.DictReader(io.StringIO(self.files[name].decode())))

    def column(self, name, column):
        return [row[column] for row in self.rows(name)]

    def says(self, path):
        return " ".join(self.eml.xpath(f"dataset/{path}//text()[normalize-space()]"))

    def checked(self):
        """The metadata is valid, and true of the files."""
        _schema().assertValid(self.eml)
        tables = {t.findtext("physical/objectName"): t for t in self.eml.iter("dataTable")}
        assert {*tables, self.eml_name} == set(self.files)
        for name, table in tables.items():
            _check_table(table, self.files[name])
        assert set(self.eml.xpath("//customUnit/text()")) == set(self.eml.xpath("//unit/@id"))
        return self


def _check_table(table, content):
    assert int(table.findtext("physical/size")) == len(content)
    assert {each.get("method"): each.text for each in table.iter("authentication")} == {
        "MD5": hashlib.md5(content).hexdigest(),
        "SHA-1": hashlib.sha1(content).hexdigest(),
    }
    header, *rows = csv.reader(io.StringIO(content.decode()))
    assert int(table.findtext("numberOfRecords")) == len(rows) == content.count(b"\n") - 1
    assert header == table.xpath(".//attributeName/text()") == list(dict.fromkeys(header))
    for attribute, values in zip(table.iter("attribute"), zip(*rows, strict=True), strict=True):
        assert "" not in values
        _check_column(attribute, set(values) - {attribute.findtext("missingValueCode/code")})


def _check_column(attribute, values):
    if codes := attribute.xpath(".//codeDefinition/code/text()"):
        assert values <= set(codes)
        return
    if form := attribute.findtext(".//formatString"):
        assert all(f"{datetime.strptime(v, _FORMATS[form]):{_FORMATS[form]}}" == v for v in values)
        read = str
    elif number_type := attribute.findtext(".//numberType"):
        read = {"integer": int, "real": float}[number_type]
    else:
        assert attribute.find(".//textDomain") is not None
        return
    found = sorted(map(read, values))
    assert list(map(read, attribute.xpath(".//bounds/*/text()"))) == found[:1] + found[-1:]

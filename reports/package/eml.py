"""Renders a package's metadata as EML 2.2.0. The schema fixes the order of the elements."""

from collections.abc import Iterable, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from reports.package.about import About
from reports.package.attributes import Holds
from reports.package.catalogue import MEASURES_UNIT, TURBIDITY_UNIT
from reports.package.coverage import Box, Taxon
from reports.package.parties import Party
from reports.package.sources import OWN_UNIT
from reports.package.tables import MISSING, PublishedColumn, PublishedTable, one_line
from surveys.sheets.writing import cell

_EML = "https://eml.ecoinformatics.org/eml-2.2.0"
_ROOT_ATTRIBUTES = {
    "xmlns:eml": _EML,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_EML} {_EML}/eml.xsd",
    "system": "escapement",
}
_CUSTOM_UNITS = {
    TURBIDITY_UNIT: "Nephelometric turbidity unit (NTU)",
    MEASURES_UNIT: "It differs from row to row, and the row's measure gives it",
    OWN_UNIT: "Not declared. It is the program's own, and may be in the column's name",
}
_FORMATS = {Holds.DATE: "YYYY-MM-DD", Holds.TIME: "hh:mm:ss"}
_STORAGE = {
    Holds.TEXT: "string",
    Holds.CODE: "string",
    Holds.WHOLE: "integer",
    Holds.REAL: "float",
    Holds.DATE: "date",
    Holds.TIME: "time",
}


def eml_document(about: About, tables: Sequence[PublishedTable]) -> bytes:
    root = Element("eml:eml", _ROOT_ATTRIBUTES, packageId=about.identifier)
    dataset = _add(root, "dataset")
    _resource(dataset, about)
    _coverage(_add(dataset, "coverage"), about)
    _party(_add(dataset, "contact"), about.contact)
    methods = _add(dataset, "methods")
    for title, paragraphs in about.methods.items():
        section = _add(methods, "methodStep/description/section")
        _add(section, "title", title)
        _each(section, "para", paragraphs)
    for table in tables:
        _table(_add(dataset, "dataTable"), table)
    _custom_units(root, tables)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "UTF-8", xml_declaration=True)) + b"\n"


def _add(parent: Element, path: str, text: object = None, **attributes: str) -> Element:
    """New elements, each inside the one before. The last takes the text and the attributes."""
    for name in path.split("/"):
        parent = ElementTree.SubElement(parent, name)
    parent.attrib.update(attributes)
    if text is not None:
        parent.text = one_line(str(text))
    return parent


def _each(parent: Element, name: str, texts: Iterable[str]) -> None:
    for text in filter(None, texts):
        _add(parent, name, text)


def _resource(dataset: Element, about: About) -> None:
    _add(dataset, "title", about.title)
    for creator in about.creators:
        _party(_add(dataset, "creator"), creator)
    _add(dataset, "pubDate", about.made_on)
    _add(dataset, "language", "English")
    _each(_add(dataset, "abstract"), "para", about.abstract)
    _each(_add(dataset, "keywordSet"), "keyword", about.keywords)
    _each(_add(dataset, "additionalInfo"), "para", about.notes)
    if licence := about.licence:
        _add(
            dataset,
            "intellectualRights/para",
            f"These data are released under this licence: {licence.label}.",
        )
        licensed = _add(dataset, "licensed")
        _add(licensed, "licenseName", licence.label)
        _add(licensed, "url", f"https://spdx.org/licenses/{licence.value}.html")
        _add(licensed, "identifier", licence.value)


def _party(element: Element, party: Party) -> None:
    if party.surname:
        name = _add(element, "individualName")
        _each(name, "givenName", [party.given_names])
        _add(name, "surName", party.surname)
    _each(element, "organizationName", [party.organization])
    _each(element, "address/deliveryPoint", [party.address])
    _each(element, "electronicMailAddress", [party.email])


def _coverage(coverage: Element, about: About) -> None:
    if about.box:  # EML has no geographic coverage without coordinates
        _place(_add(coverage, "geographicCoverage"), about.place, about.box)
    time = _add(coverage, "temporalCoverage")
    if about.days:
        days = _add(time, "rangeOfDates")
        _add(days, "beginDate/calendarDate", about.days[0])
        _add(days, "endDate/calendarDate", about.days[1])
    else:
        _add(time, "singleDateTime/calendarDate", about.year)
    taxa = _add(coverage, "taxonomicCoverage")
    for taxon in about.taxa:
        _taxon(taxa, taxon)


def _place(element: Element, place: str, box: Box) -> None:
    bounds = f"The bounds are those of {box.drawn_around}, widened to whole tenths of a degree."
    _add(element, "geographicDescription", f"{place}. {bounds}")
    edges = _add(element, "boundingCoordinates")
    for side in ("west", "east", "north", "south"):
        _add(edges, f"{side}BoundingCoordinate", f"{getattr(box, side):.1f}")


def _taxon(parent: Element, taxon: Taxon) -> None:
    ranks = {"Family": "Salmonidae", "Genus": taxon.species.split()[0], "Species": taxon.species}
    for rank, name in ranks.items():
        parent = _add(parent, "taxonomicClassification")
        _add(parent, "taxonRankName", rank)
        _add(parent, "taxonRankValue", name)
    _add(parent, "commonName", taxon.common_name)
    _add(parent, "taxonId", taxon.itis, provider="https://www.itis.gov")


def _table(element: Element, table: PublishedTable) -> None:
    _add(element, "entityName", table.file_name)
    _add(element, "entityDescription", table.description)
    physical = _add(element, "physical")
    _add(physical, "objectName", table.file_name)
    _add(physical, "size", table.size, unit="byte")
    _add(physical, "authentication", table.md5, method="MD5")
    _add(physical, "authentication", table.sha1, method="SHA-1")
    _add(physical, "characterEncoding", "UTF-8")
    layout = _add(physical, "dataFormat/textFormat")
    _add(layout, "numHeaderLines", 1)
    _add(layout, "recordDelimiter", "\\n")
    _add(layout, "attributeOrientation", "column")
    delimited = _add(layout, "simpleDelimited")
    _add(delimited, "fieldDelimiter", ",")
    _add(delimited, "quoteCharacter", '"')
    attributes = _add(element, "attributeList")
    for column in table.columns:
        _attribute(_add(attributes, "attribute"), column)
    _add(element, "numberOfRecords", table.rows)


def _attribute(element: Element, column: PublishedColumn) -> None:
    attribute = column.attribute
    _add(element, "attributeName", column.name)
    _add(element, "attributeDefinition", f"{attribute.definition}.")
    _add(element, "storageType", _STORAGE[attribute.holds])
    scale = _add(element, "measurementScale")
    if attribute.unit:
        _numbers(_add(scale, "interval" if attribute.is_interval else "ratio"), column)
    elif attribute.holds in _FORMATS:
        moments = _add(scale, "dateTime")
        _add(moments, "formatString", _FORMATS[attribute.holds])
        if column.moments:
            _bounds(_add(moments, "dateTimeDomain"), *column.moments)
    else:
        _words(_add(scale, "nominal/nonNumericDomain"), column)
    missing = _add(element, "missingValueCode")
    _add(missing, "code", MISSING)
    _add(missing, "codeExplanation", attribute.missing)


def _numbers(scale: Element, column: PublishedColumn) -> None:
    unit = column.attribute.unit
    _add(scale, "unit/customUnit" if unit in _CUSTOM_UNITS else "unit/standardUnit", unit)
    domain = _add(scale, "numericDomain")
    _add(domain, "numberType", "integer" if column.attribute.holds is Holds.WHOLE else "real")
    if column.numbers:
        _bounds(domain, *map(cell, column.numbers))


def _bounds(domain: Element, least: str, most: str) -> None:
    bounds = _add(domain, "bounds")
    _add(bounds, "minimum", least, exclusive="false")
    _add(bounds, "maximum", most, exclusive="false")


def _words(domain: Element, column: PublishedColumn) -> None:
    if column.attribute.holds is not Holds.CODE:
        _add(domain, "textDomain/definition", "Text")
        return
    # A record may keep a choice that the program has since taken off its list.
    meanings = {code: code for code in sorted(column.codes)} | dict(column.attribute.codes)
    codes = _add(domain, "enumeratedDomain")
    for code, meaning in meanings.items():
        defined = _add(codes, "codeDefinition")
        _add(defined, "code", cell(code))
        _add(defined, "definition", meaning)


def _custom_units(root: Element, tables: Sequence[PublishedTable]) -> None:
    used = {column.attribute.unit for table in tables for column in table.columns}
    if custom := sorted(used & set(_CUSTOM_UNITS)):
        units = _add(root, "additionalMetadata/metadata/unitList")
        for unit in custom:
            _add(_add(units, "unit", id=unit, name=unit), "description", _CUSTOM_UNITS[unit])

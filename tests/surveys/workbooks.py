"""Rows as the bytes of each kind of workbook."""

import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text


def xlsx(rows, **other_sheets):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    pages = [(book.active, rows)] + [(book.create_sheet(n), r) for n, r in other_sheets.items()]
    for page, lines in pages:
        for line in lines:
            page.append(line)
    return saved(book)


def xls(rows):
    book = xlwt.Workbook()
    page = book.add_sheet("Data")
    for number, line in enumerate(rows):
        for column, value in enumerate(line):
            style = "M/D/YY" if isinstance(value, date) else "General"
            page.write(number, column, value, xlwt.easyxf(num_format_str=style))
    return saved(book)


def ods(rows):
    book, page = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for line in rows:
        page.addElement(cells := table.TableRow())
        for value in line or [None]:
            cells.addElement(_ods_cell(value))
    book.spreadsheet.addElement(page)
    return saved(book)


def _ods_cell(value):
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, int | float):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string") if value else table.TableCell()
    if value:
        cell.addElement(text.P(text=value))
    return cell


def saved(book):
    book.save(output := io.BytesIO())
    return output.getvalue()

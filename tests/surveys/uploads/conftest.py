import pytest

from tests.surveys.uploads.command import import_file


@pytest.fixture
def send(db, tmp_path):
    """Import a sheet whose rows are joined by " / ", and give the report."""

    def send_sheet(content, *options, name="data.csv"):
        data = content.replace(" / ", "\n").encode() if isinstance(content, str) else content
        (path := tmp_path / name).write_bytes(data)
        return import_file(path, *options)[0]

    return send_sheet

import pytest

from surveys.sheets import values

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize("parse", [values.words(40), values.label, values.tag])
def test_length_is_that_of_the_text_as_it_is_stored(parse):
    # Unicode's normal form writes the Devanagari qa as two characters, and e with an accent as one.
    assert len(parse("\u0958" * 20)) == 40
    assert parse("e\u0301" * 40) == "é" * 40
    with pytest.raises(ValueError, match="longer than 40"):
        parse("\u0958" * 21)


def test_a_tags_key_fits_though_capitals_are_longer():
    assert len(values.tag_key("ß" * 40)) <= values.MOST_TAG_LENGTH

import pytest
from django import forms

from estimates.forms.fields import TermsField


@pytest.mark.parametrize(
    ("ticked", "stored"),
    [([], ""), (["1"], "1"), (["sex", "length"], "sex+length"), (["sex+length"], "sex+length")],
)
def test_ticked_terms_are_stored_as_a_formula_and_ticked_again(ticked, stored):
    field = TermsField("Capture depends on")
    assert field.clean(ticked) == stored
    assert field.clean(field.prepare_value(stored)) == stored


def test_an_unknown_term_is_refused():
    with pytest.raises(forms.ValidationError):
        TermsField("Capture depends on").clean(["moon"])

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from calculations.form_fields import NumberField
from calculations.method.printing import exact, figure, operand
from calculations.method.terms import added
from calculations.numbers import parse_number


@pytest.mark.parametrize(
    "value, decimals, text",
    [
        ("0.17222222", 7, "0,1722222"),
        ("0.00000125", 7, "0,0000013"),  # half up, not to even
        ("0.0000012499999999999999999999999", 7, "0,0000013"),  # a half with a division's noise
        ("0.000001178571", 6, "1,18E-06"),
        ("0.0000094", 6, "9,40E-06"),
        ("0.0000095", 6, "0,000010"),
        ("0.0000009996", 6, "1,00E-06"),
        ("2.64E-9", 6, "2,64E-09"),
        ("0", 6, "0,000000"),
        ("12345.6789", 6, "12345,678900"),
    ],
)
def test_figure(value, decimals, text):
    assert figure(Decimal(value), decimals) == text


def test_a_sum_of_thousands_of_terms_can_be_spelled():
    total = added([1] * 5000) * 2
    assert (total.value, total.spell(str)[-12:]) == (10_000, "+ 1 + 1) · 2")


def test_inputs_and_operands():
    assert [exact(Decimal(text)) for text in ("1E+3", "1.50", "0.0")] == ["1000", "1,5", "0"]
    assert operand(Decimal(2) / 3, ".") == "0.6666666667"
    assert operand(Decimal("0.000013")) == "1,3E-05"


@pytest.mark.parametrize(
    "text, value",
    [
        ("1,5", "1.5"),
        (" 1.5 ", "1.5"),
        (",5", "0.5"),
        ("1,250", "1.25"),
        ("1 250,75", "1250.75"),
        ("1\u00a0250\u202f000", "1250000"),
        ("1,250.75", "1250.75"),
        ("1.250,75", "1250.75"),
        ("1,250,000", "1250000"),
        ("−12", "-12"),
        ("1,3E-05", "0.000013"),
        ("0,000 013", "0.000013"),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == Decimal(value)


@pytest.mark.parametrize(
    "text", ["ten", "1 2", "12 50", "1,2,3", "1.250.75", "NaN", "inf", "1_000", "-", ",", "5 t"]
)
def test_what_is_not_a_number(text):
    with pytest.raises(ValidationError, match="is not a number"):
        parse_number(text)


def test_a_comma_before_three_digits_is_asked_about_in_english_only():
    with pytest.raises(ValidationError, match=r"Write 1\.250 or 1250"):
        NumberField().clean("1,250")
    assert NumberField().clean("0,125") == Decimal("0.125")
    with translation.override("ru"):
        assert NumberField().clean("1,250") == Decimal("1.25")

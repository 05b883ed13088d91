import pytest
from django.core.exceptions import ValidationError

from inventory.models.requisites import validate_ogrn


def accepted(number):
    try:
        validate_ogrn(number)
    except ValidationError:
        return False
    return True


# 31577460000005 = 13 · 2429035384615 + 10, so these leave 10, 11, 12, 0 and 1.
# 102770013219 = 11 · 9342728474 + 5, and 102770013224 leaves 10.
@pytest.mark.parametrize(
    "number",
    [
        *("315774600000050", "315774600000061", "315774600000072"),
        *("315774600000080", "315774600000091", "1027700132195", "1027700132240"),
    ],
)
def test_an_ogrn_has_exactly_one_check_digit(number):
    assert [d for d in "0123456789" if accepted(number[:-1] + d)] == [number[-1]]


@pytest.mark.parametrize("start", ["000000000000", "11577460000005"])
def test_an_ogrn_cannot_start_with_any_digit(start):
    assert not any(accepted(start + digit) for digit in "0123456789")

"""Validators of Russian registration numbers."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from stdnum.ru import inn

validate_kpp = RegexValidator(r"^[0-9]{4}[0-9A-Z]{2}[0-9]{3}$", _("A KPP has 9 characters."))
validate_okpo = RegexValidator(
    r"^([0-9]{8}|[0-9]{10}|[0-9]{14})$", _("An OKPO code has 8, 10 or 14 digits.")
)
validate_oktmo = RegexValidator(r"^([0-9]{8}|[0-9]{11})$", _("An OKTMO code has 8 or 11 digits."))


def validate_inn(value: str) -> None:
    if not (value.isascii() and value.isdigit() and len(value) in (10, 12)):
        raise ValidationError(gettext("An INN has 10 or 12 digits."))
    if not inn.is_valid(value):
        raise ValidationError(gettext("The INN's check digit does not match. Look for a typo."))


def validate_ogrn(value: str) -> None:
    if not (value.isascii() and value.isdigit() and len(value) in (13, 15)):
        raise ValidationError(gettext("An OGRN has 13 digits, or 15 for a sole trader."))
    # Not stdnum's: for a sole trader it omits the last step, and refuses 3 valid numbers in 13.
    modulus, first_digits = (11, "123456789") if len(value) == 13 else (13, "34")
    if value[0] not in first_digits or int(value[:-1]) % modulus % 10 != int(value[-1]):
        raise ValidationError(gettext("The OGRN's check digit does not match. Look for a typo."))

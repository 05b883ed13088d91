"""What clause 35 of order 871 asks about a business, where its name or numbers already say it."""

import re

from calculations.method.plant import OrganisationData

# Russian in every language, as the name is. Longer forms come before those that they contain.
_LEGAL_FORMS = {
    "ООО": "общество с ограниченной ответственностью",
    "ПАО": "публичное акционерное общество",
    "ОАО": "открытое акционерное общество",
    "ЗАО": "закрытое акционерное общество",
    "НАО": "непубличное акционерное общество",
    "АО": "акционерное общество",
    "ФГУП": "федеральное государственное унитарное предприятие",
    "ГУП": "государственное унитарное предприятие",
    "МУП": "муниципальное унитарное предприятие",
    "АНО": "автономная некоммерческая организация",
    "ФГБУЗ?": "федеральное государственное бюджетное учреждение",
    "ГБУЗ?": "государственное бюджетное учреждение",
    "ГАУЗ?": "государственное автономное учреждение",
    "ГКУЗ?": "государственное казенное учреждение",
    "МБУЗ?": "муниципальное бюджетное учреждение",
    "МАУЗ?": "муниципальное автономное учреждение",
    "МКУЗ?": "муниципальное казенное учреждение",
}
_SOLE_TRADER = "индивидуальный предприниматель"


def legal_form(organisation: OrganisationData) -> str:
    """As entered, else as the name has it outside its quotes; empty if neither says."""
    if organisation.legal_form:
        return organisation.legal_form
    if organisation.is_sole_trader:
        return _SOLE_TRADER
    for name in (organisation.name, organisation.short_name):
        outside = re.sub(r'[«"“].*[»"”]', " ", name)
        for short, words in _LEGAL_FORMS.items():
            spelt_out = re.search(rf"\b{words}\b", outside.casefold().replace("ё", "е"))
            if spelt_out or re.search(rf"\b{short}\b", outside):
                return words
    return ""

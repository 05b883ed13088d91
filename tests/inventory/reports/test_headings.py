"""The form's own wording. Catalogues share translations, so another text could displace one."""

from itertools import count
from pathlib import Path

import pytest

from inventory.reports.document import Span, Table

from .reading import blocks, report_of, table, texts
from .sites import full_site

pytestmark = pytest.mark.django_db
HEADINGS = Path(__file__).parents[2] / "data" / "form-871-headings.txt"


def heading_lines(found):
    numbers = count(1)

    def spelt(header):
        if not isinstance(header, Span):
            return f"{next(numbers)} {header.title}"
        return f"{header.title}: [{' | '.join(map(spelt, header.columns))}]"

    yield f"Таблица {found.number}. {found.title}"
    yield from map(spelt, found.columns)


def test_every_table_has_the_headings_of_the_form():
    document = report_of(full_site())
    printed = ["\n".join(heading_lines(t)) for t in blocks(document, Table) if t.number]
    assert printed == HEADINGS.read_text(encoding="utf-8").strip().split("\n\n")
    closing = [row[1] for row in texts(table(document, "3.7"))[-3:]]
    assert closing == ["Всего:", "в том числе твердых:", "газообразных и жидких:"]
    [substances] = [t for t in blocks(document, Table) if t.sheet == "Вещества"]
    assert "; ".join(column.title for column in substances.columns) == (
        "Код; Наименование; ПДК м.р.; ПДК с.с.; ПДК с.г.; ОБУВ; Класс опасности; г/с; т/год"
    )


def test_the_outline_is_that_of_the_form():
    document = report_of(full_site())
    assert document.title == (
        "Отчёт по инвентаризации стационарных источников и выбросов загрязняющих веществ "
        "в атмосферный воздух"
    )
    assert document.title_page.approval[0] == "УТВЕРЖДАЮ"
    assert [section.title for section in document.sections[:10]] == [
        "Сведения о разработчике и список исполнителей",
        "Содержание",
        "Введение",
        "1. Сведения о хозяйствующем субъекте, объекте ОНВ, его отдельных территориях "
        "и производственной деятельности",
        "2. Описание проведенных работ по инвентаризации выбросов",
        "3. Карта-схема территории объекта ОНВ",
        "4. Характеристики ИЗАВ, показатели работы установок очистки газа, "
        "суммарные выбросы по объекту ОНВ",
        "5. Результаты определения выбросов ЗВ расчетными (балансовыми) методами",
        "6. Результаты инструментального определения показателей выбросов",
        "7. Документирование характеристик нестационарности выбросов",
    ]

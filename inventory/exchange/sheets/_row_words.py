"""What the words in a cell may say against its row being one diesel engine."""

import re
from functools import lru_cache

from ._periods import NamedPeriod, read_period

_TOTAL = re.compile(
    r"\W*(?:(?:общий )?(?:итого?|всего|подытог|сумма|суммарно)\b|.* (?:итого?|всего)\W*$"
    r"|(?:grand |sub-?)?totals?(?:\W*$| for | of | all )|sum$|\S+ total$|σ$|и т о г о|в с е г о)|∑",
    re.IGNORECASE,
)
_HINT_OF_TOTAL = re.compile(
    r"\b(?:итого?|всего|в целом|в среднем|среднее|average|суммарно|вместе с)\b"
    r"|\bна (?:оба|обе|все|дв[ае]|три|[2-9]) (?:агрегат|дизел|двигател|установк|ДГ)"
    r"|^по (?:предприятию|организации|филиалу|цеху|участку|станции|площадке|объекту|ДЭС)\b",
    re.IGNORECASE,
)
_PART = re.compile(r"\W*(?:в т(?:\. ?ч|ом числе)|из них|of which|including)\b", re.IGNORECASE)
_COUNTS = (
    re.compile(
        r"(?<![\w.,/-])([0-9]{1,3}) ?(?:штук[аи]?|шт|единиц[аы]?|ед|компл|агрегат(?:а|ов)"
        r"|установ(?:ки|ок)"
        r"|pcs|units|sets|off)\b\.?",
        re.IGNORECASE,
    ),
    # One digit only, since «15×18» is a cylinder's size; «Д-6Х» and «4х тактный» are no counts.
    re.compile(
        r"(?<![\w.,/№#-])([2-9]) ?(?:[×*]|[xх](?![a-zа-я])|[XХ](?= ?[0-9]))(?!.?.?(?:такт|цил"
        r"|фаз)) ?"
    ),
    re.compile(r"(?:^|[\s(])[×xх] ?([2-9])\)?$|(?<=[0-9]{2})×([2-9])$"),
    re.compile(r"^([1-9][0-9]) ?× ?(?=[^\W\d])"),
    re.compile(r"^([0-9]{1,2}) (?:ДГУ|ДЭС|ДГ)\b(?!-)"),
)
_WORDED_COUNT = re.compile(
    r"\b(дв[ае]|три|четыре|пять|шесть) (?:шт|ед|агрегат|установ|ДГ|ДЭС)", re.IGNORECASE
)
_NUMERALS = {"два": 2, "две": 2, "три": 3, "четыре": 4, "пять": 5, "шесть": 6}
_OTHER_KIND = re.compile(
    r"\b(?:кот[её]л|котлы|котлоагрегат\w*|котельные|печь|теплогенератор\w*|уг(?:оль|ле|ля)|мазут\w*|дров\w+"
    r"|бензо\w+|бензин\w*|АИ-?[0-9]{2}|керосин\w*|нефть|газопоршн\w+|газотурб\w+|газогенер\w+|газодиз\w+"
    r"|(?:природн|попутн|сжиженн)\w+ газ\w*|газе|газов\w+ (?:двигател|генератор|электростанц)\w*"
    r"|(?:микро)?турбин\w*|ГПУ|ГПЭС|ГТУ|ГТЭС|ветро\w+|солнечная (?:панель|электростанция)"
    r"|boilers?|turbines?|coal|gasoline|petrol|(?:natural|landfill) gas|gas engine|hydroelectric"
    r"|photovoltaic|batteries)\b|^(?:газ|gas|solar|wind|hydro|steam)$",
    re.IGNORECASE,
)
_OTHER_MATTER = re.compile(r"\b(?:^котельная|масло|антифриз|тосол|lube|lubricant)\b", re.IGNORECASE)
_OIL = re.compile("масло|антифриз|тосол|oil", re.IGNORECASE)
_PLACE = re.compile(
    r"\bДЭС\b(?![ -]*[0-9])|станция|участок|цех|филиал|пос[её]лок|\b(?:[спгд]|пос)\. ?[^\W\d]"
    r"|station|plant",
    re.IGNORECASE,
)
_JOINED = re.compile(r"[0-9] ?\+ ?[^\W\d]+-?[0-9]")
_PLAN = re.compile(r"(?:план|прогноз|норма|лимит|plan|forecast|budget)\W*[0-9]*\W*", re.IGNORECASE)
_DIESEL = re.compile(
    r"диз|соляр|\bд/?т[лзаеф]?\b|^(?:летнее|зимнее|арктическое|межсезонное|евро)\b|^[лзае]-0"
    r"|diesel|distillate|\b(?:dfo|ulsd|gas ?oil|en ?590)\b",
    re.IGNORECASE,
)
_MIXED = re.compile(r"\b(?:газ|gas(?! ?oil))\b|биодиз|biodiesel", re.IGNORECASE)
_FIGURE = re.compile(r"[0-9 .,]*")
_MOST_CHARACTERS = 300


@lru_cache(maxsize=20_000)
def is_total(text: str) -> bool:
    return bool(_TOTAL.match(text[:100]))


def hints_at_total(text: str) -> bool:
    return is_total(text) or bool(_HINT_OF_TOTAL.search(text[:_MOST_CHARACTERS]))


def is_part(text: str) -> bool:
    return bool(_PART.match(text))


@lru_cache(maxsize=20_000)
def names_place(text: str) -> bool:
    return bool(_PLACE.search(text[:_MOST_CHARACTERS]))


def joins_models(text: str) -> bool:
    return bool(_JOINED.search(text[:_MOST_CHARACTERS]))


def period_in_note(text: str) -> NamedPeriod:
    """Of «за 6 месяцев», and not of «введён в марте»."""
    after = re.search(r"(?:^|\s)за (.*)", text[:_MOST_CHARACTERS], re.IGNORECASE)
    return read_period(after[0])[0] if after else NamedPeriod()


def count_in(text: str) -> tuple[int, str]:
    """How many units the text speaks of, and the text without that."""
    for pattern in _COUNTS:
        if found := pattern.search(text[:_MOST_CHARACTERS]):
            rest = re.sub(r"\(\s*\)", "", text[: found.start()] + text[found.end() :])
            return int(found[1] or found[2]), rest.strip(" ,-–—") or text
    worded = _WORDED_COUNT.search(text[:_MOST_CHARACTERS])
    return _NUMERALS[worded[1].lower()] if worded else 1, text


def other_kind_in(text: str, is_name: bool) -> str:
    """Oil is often noted beside an engine, so it counts only in place of the engine's name."""
    start = text[:_MOST_CHARACTERS]
    found = _OTHER_KIND.search(start) or _PLAN.fullmatch(start)
    found = found or (_OTHER_MATTER.search(start) if is_name else _OIL.fullmatch(start))
    return found[0] if found else ""


def is_diesel(fuel: str) -> bool:
    return bool(_DIESEL.search(fuel)) and not (other_kind_in(fuel, True) or _MIXED.search(fuel))


@lru_cache(maxsize=20_000)
def says_nothing(text: str) -> bool:
    """True of nearly every cell, which is then not looked at again."""
    if _FIGURE.fullmatch(text):
        return True
    doubts = (hints_at_total, is_part, joins_models, period_in_note)
    return not (any(d(text) for d in doubts) or count_in(text)[0] != 1 or other_kind_in(text, True))

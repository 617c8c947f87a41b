"""A historian's column of quality: which values it speaks for, and which rows it condemns."""

import re

import numpy as np

from intake.tables.columns import has_word, without_unit
from intake.tables.numbers import is_missing, is_number
from intake.tables.states import state_in
from intake.tables.table import Table
from intake.tables.units import unit_in
from modeling.physics import Mask

_VALIDITY = r"(?:is)?valid\w*|isgood|gültig\w*|достоверн\w*"
_QUALITY = (
    rf"\w*quality\w*|qual|qc|qualit[äéà]\w*|güte|calidad|qualidade|jakość|kwaliteit|kvalitet|качеств\w*|{_VALIDITY}"
)
_ERROR = r"err|error|fault|fehler|störung|erreur|défaut|errore|fallo|błąd|ошибк[аи]|отказ|неисправность"
_STATUS = rf"status\w*|state|flag|статус|состояние|признак|état|estado|{_ERROR}"
_GOOD = re.compile(r"good|ok\b|valid|gut\b|gültig|bon|buen|buon|dobr|goed|хорош|достовер|норм")
# A pump may be “OK”, but only a reading is “valid”.
_OF_A_READING = re.compile(r"good|valid|gültig|достовер")
_BAD = re.compile(
    r"bad|invalid|not ?(good|valid|conn)|no ?(data|good)|comm\w*[ _]?(fail|err|los)|i/o|time ?out|stale|"
    r"schlecht|ungültig|mauvais|mal[oa]\b|inválid|cattiv|zł[ay]|slecht|плох|не ?достовер|нет (связи|данных)|обрыв"
)
# Under “Status” these may speak of the pump, whose zero flow is then real.
_FAULT = re.compile(r"err|fail|fault|offline|missing|out of|fehler|stör|défaut|ошиб|отказ|сбой|неиспр")
_NO = re.compile(r"(false|no|n|b|nein|нет|ложь)$")
_ALL_WELL = re.compile(rf"{_GOOD.pattern}|n$|no\b|no_?err|norm|healthy|clear|kein|aucun|sin |нет|исправ|без ")
_UNSURE = re.compile(r"uncertain|question|suspect|doubt|unsicher|incert|сомнит|неопредел")
_OPC_GOOD, _OPC_UNCERTAIN = 128, 64
_MOST_CODES = 8


def quality_columns(table: Table) -> list[int]:
    return [column for column in range(len(table.names)) if _is_quality(table.names[column], table.sample_of(column))]


def _is_quality(name: str, cells: list[str]) -> bool:
    texts = {cell.strip().casefold() for cell in cells}
    numbers = [text for text in texts if is_number(text)]
    if unit_in(name) or len(numbers) > _MOST_CODES or any(not re.fullmatch(r"-?\d+(\.0+)?", each) for each in numbers):
        return False
    if has_word(name, _QUALITY) or (has_word(name, _ERROR) and ("0" in texts or texts == {"1"})):
        return True
    if has_word(name, _STATUS):
        return not numbers or "192" in texts
    return not numbers and any(map(_GOOD.match, texts))


def marks_of(table: Table, column: int, values: list[int]) -> int | None:
    """The column of quality that bears a value's name, or else the next one to its right."""
    marks = quality_columns(table)

    def stem(at: int) -> set[str]:
        spelled = without_unit(re.sub(r"^#\d+", "", table.names[at])).split()
        return {word for word in spelled if not re.fullmatch(f"{_QUALITY}|{_STATUS}", word)}

    owned = {mark: [at for at in values if stem(mark) and stem(mark) <= stem(at)] for mark in marks}
    named = [mark for mark in marks if column in owned[mark]]
    free = [mark for mark in marks if not owned[mark]]
    if free and values and free[-1] < values[-1] and free[0] < values[0]:
        beside = [mark for mark in reversed(free) if mark < column]
    else:
        beside = [mark for mark in free if mark > column]
    ranks = {mark: (not has_word(table.names[mark], _QUALITY), has_word(table.names[mark], _ERROR)) for mark in marks}
    return min([*named, *beside], key=ranks.__getitem__, default=None)


def condemned(name: str, texts: list[str], codes: np.ndarray, values: np.ndarray) -> Mask:
    """The rows marked bad, and the zeros marked uncertain. `codes` gives each row's place in `texts`."""
    texts = [text.casefold() for text in texts]
    is_quality = has_word(name, _QUALITY) or not has_word(name, _STATUS) or any(map(_OF_A_READING.match, texts))
    bad = np.array(
        [bool(_BAD.search(text) or is_quality and (_FAULT.search(text) or _NO.match(text))) for text in texts]
    )
    unsure = np.array([bool(_UNSURE.search(text)) for text in texts])
    numbers = np.array([_code(text) for text in texts])
    if ((numbers >= _OPC_GOOD) & (numbers < 256)).any() and (is_quality or 192 in numbers):
        bad |= numbers < _OPC_UNCERTAIN
        unsure |= numbers < _OPC_GOOD
    elif has_word(name, _VALIDITY) and 1 in numbers:
        bad |= numbers == 0
    elif has_word(name, _QUALITY) and 0 < np.isfinite(numbers).sum() <= _MOST_CODES:
        # Makers disagree on whether 0 is good. The good code is the one that comes with the most different values.
        known = np.flatnonzero(np.isfinite(numbers))
        good = max(known, key=lambda at: len(np.unique(values[codes == at])))
        bad |= np.isfinite(numbers) & (numbers != numbers[good])
    return bad[codes] | (unsure[codes] & (values == 0))


def at_fault(name: str, texts: list[str], codes: np.ndarray) -> Mask:
    """The rows with a fault that may be the pump's or the meter's."""
    is_flag = has_word(name, _ERROR)
    return np.array([_is_raised(text) if is_flag else bool(_FAULT.search(text)) for text in map(str.casefold, texts)])[
        codes
    ]


def _is_raised(flag: str) -> bool:
    """Under `Error`, anything but a zero, a blank or a word for “none” is one."""
    return not (_code(flag) == 0 or is_missing(flag) or state_in(flag) == 0 or _ALL_WELL.match(flag))


def _code(text: str) -> float:
    if re.fullmatch(r"0x[\da-f]{1,8}", text):
        return int(text, 16)
    return float(text) if re.fullmatch(r"-?\d{1,12}(\.0+)?", text) else np.nan

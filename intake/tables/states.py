"""The words in which a log writes a run signal."""

import re

_ON = r"on|true|yes|run|running|started|active|ein|an|wahr|ja|läuft|(in )?betrieb|вкл\w*|истина|да|пуск|(в )?работ\w+"
_OFF = (
    r"off|false|no|stop|stopped|not running|inactive|idle|standby|aus|falsch|nein|steht|stillstand|"
    r"выкл\w*|откл\w*|ложь|нет|стоп|стоит|останов\w*|(в )?резерве?|не работает"
)


def state_in(cell: str) -> float | None:
    """
    >>> [state_in(cell) for cell in ("ON", "Выкл.", "False", "Comm Fail")]
    [1.0, 0.0, 0.0, None]
    """
    word = cell[:40].strip(" .").casefold()
    return 1.0 if re.fullmatch(_ON, word) else 0.0 if re.fullmatch(_OFF, word) else None

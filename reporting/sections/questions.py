"""What to find out before deciding, and what each answer would mean."""

from collections.abc import Iterator

from reporting.blocks import Block, Notes
from reporting.charts.labels import shortened
from reporting.headline import question_table
from reporting.scope import Scope
from reporting.tables import Table
from study.result.questions import OpenQuestion

# More would push the warnings off the PDF's first page.
_ON_PAGE_ONE = 2
_CHARACTERS = 110


def leading_blocks(scope: Scope) -> Iterator[Block]:
    questions = scope.result.recommendation.questions
    yield Notes(scope.notes(each.question for each in questions), "advice", scope.locale.gettext("What to find out"))
    yield from (answers_table(scope, each) for each in questions[:_ON_PAGE_ONE])


def further_blocks(scope: Scope) -> Iterator[Block]:
    return (answers_table(scope, each) for each in scope.result.recommendation.questions[_ON_PAGE_ONE:])


def answers_table(scope: Scope, question: OpenQuestion) -> Table:
    def short(text: str) -> str:
        return text if scope.complete else shortened(scope.abridged(text), _CHARACTERS)

    return question_table(question, scope.locale, scope.result.currency, short)

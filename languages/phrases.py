"""Parts of messages that any subject may need."""

from functools import reduce

from languages.figures import significant
from modeling.messages import Message, message


def sentences(*parts: Message) -> Message:
    return reduce(lambda first, second: message("{first} {second}", first=first, second=second), parts)


def money(cost: float, currency: str) -> Message:
    amount = float(significant(cost))
    return (
        message("{amount} {currency}", amount=amount, currency=currency) if currency else Message("{x}", {"x": amount})
    )

"""Numbers and dates as every page, message and report spells them."""

import difflib
import math
import re
from collections.abc import Iterable
from datetime import date

_WORDS = re.compile(r"[^\W_]+")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def spoken(day: date | str) -> str:
    """A date that no reader can take for another: 15 Nov 2021."""
    day = date.fromisoformat(day[:10]) if isinstance(day, str) else day
    month = "JanFebMarAprMayJunJulAugSepOctNovDec"[3 * day.month - 3 : 3 * day.month]
    return f"{day.day} {month} {day.year}"


def significant(value: float) -> str:
    """Three significant figures: 0.0580, 1.49 × 10⁻⁷."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "infinite"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = int(exponent)
    if value == 0:
        return "0"
    if -2 <= power <= 5:
        return f"{float(f'{value:.2e}'):,.{max(2 - power, 0)}f}".replace("-", "−")
    return f"{mantissa.replace('-', '−')} × 10{str(power).translate(_RAISED)}"


def near_one(value: float) -> str:
    """Enough places to show three figures of what is missing from 1."""
    return "1" if value >= 1 else f"{value:.{min(2 - math.floor(math.log10(1 - value)), 12)}f}"


def frequency(per_hour: float) -> str:
    return f"{significant(per_hour)} /h"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_sentence(name: str) -> str:
    """Lower a name's first letter, unless it begins an abbreviation."""
    return name[0].lower() + name[1:] if name[1:2].islower() else name


def short_labels(names: list[str]) -> dict[str, str]:
    """For a crowded chart: where every name opens with a code of its own, such as E12, the codes alone."""
    codes = [name.partition(" ")[0] for name in names]
    are_codes = len(set(codes)) == len(names) and all(code[-1:].isdigit() for code in codes)
    return dict(zip(names, codes if are_codes else names, strict=True))


def _is_slip(typed: str, meant: str) -> bool:
    """AWV is no slip for PWV, nor upper for lower, nor 12 for 21: each names something else."""
    if typed == meant:
        return True
    if re.findall(r"\d", typed) != re.findall(r"\d", meant):
        return False
    if min(len(typed), len(meant)) <= 4:
        # A doubled, dropped or swapped letter of a plain word.
        is_word = max(len(typed), len(meant)) > 4 and difflib.SequenceMatcher(None, typed, meant).ratio() >= 0.85
        lacks_a_vowel = len(typed) > 2 and any(
            meant[:n] + meant[n + 1 :] == typed for n in range(1, len(meant)) if meant[n] in "aeiou"
        )
        has_a_stray_end = typed[:-1] == meant and meant[-1].isdigit()
        return is_word or lacks_a_vowel or has_a_stray_end or (len(typed) > 2 and sorted(typed) == sorted(meant))
    return difflib.SequenceMatcher(None, typed, meant).ratio() >= 0.8


def did_you_mean(word: object, known: Iterable[str]) -> str:
    """Only where one name differs from the word by no more than a slip of the hand."""
    typed, near = _WORDS.findall(str(word)[:100].casefold()), set()
    for name in known:
        meant = _WORDS.findall(name.casefold())
        if "".join(typed) == "".join(meant) or (len(typed) == len(meant) and all(map(_is_slip, typed, meant))):
            near.add(name)
    return f" Did you mean '{near.pop()}'?" if len(near) == 1 else ""

"""Statuses, types and coordinates, as operators and regulators write them."""

import re

from barriers.importing.kind import headings
from wells.tables import fold, words_of

NEVER_DRILLED = "never_drilled"
_STATUSES = {
    "flowing": "flowing, online, on line, online/operational, producing, injecting, active, in service, operating, open, on stream, com, completed, produzindo, injetando, ativo, em operação, em produção",
    "shut_in": "shut in, shut in secured, shut, si, closed, closed in, offline, idle, inactive, fechado, em observação, inativo",
    "suspended": "suspended, suspended secured, susp at td, ta, temporarily abandoned, dsi, suspenso, abandonado temporariamente, abandonado temporariamente com monitoramento, abandonado temporariamente sem monitoramento",
    "abandoned": "abandoned, abandoned secured, plugged, p&a, plugged and abandoned, permanently abandoned, junked, st, sidetracked, bp, abandonado permanentemente, abandonado definitivamente, arrasado, tamponado",
    "not_in_service": "not in service, not yet in service, drilling, drl, predrilled, em perfuração, em completação, equipado aguardando início de operação",
    NEVER_DRILLED: "never drilled, will never be drilled, not drilled, cancelled, canceled, cnl, apd, ast, planned, permitted, proposed, cancelado",
}  # fmt: skip
STATUSES = {fold(word): status for status, words in _STATUSES.items() for word in headings(words)}
_PLAIN_SIGNS = str.maketrans(",．−", "..-")
_DEGREES = re.compile(
    r"([NSEWO+-]?) ?(\d{1,3}(?:\.\d+)?(?:E[+-]\d\d)?)(?:[°º: ] ?(\d{1,2}(?:\.\d+)?))?(?:['′’: ] ?(\d{1,2}(?:\.\d+)?))?[°º'′\"″ ]*([NSEWO]?)"
)


def template_for(well_type: str) -> str:
    """The key of the shipped template that a type suggests, if any."""
    text = " ".join(words_of(well_type))
    is_subsea = bool(re.search("subsea|submarin|wet tree", text))
    if re.search("inje", text):
        return "" if is_subsea or re.search("gas|steam|vapor|co2|wag", text) else "water-injector"
    if re.search(r"gas ?lift|\bgl\b", text):
        return "" if is_subsea else "gas-lifted-producer"
    if re.search(r"produ|\b(op|gp|oil|gas)\b", text):
        return "subsea-producer" if is_subsea else "platform-producer"
    return ""


def degrees(text: str, most: float, hemisphere: str = "") -> float | None:
    """From decimal degrees, or degrees, minutes and seconds. None for anything else, such as a grid's metres."""
    if not (found := _DEGREES.fullmatch(text.upper().translate(_PLAIN_SIGNS))):
        return None
    before, whole, minutes, seconds, after = found.groups("")
    value = float(whole) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    if value > most or max(float(minutes or 0), float(seconds or 0)) >= 60:
        return None
    return round(-value if {before, after or ("" if before else hemisphere)} & {"-", "S", "W", "O"} else value, 8)

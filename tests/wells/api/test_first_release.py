"""Today's replies, held against the description from which clients of 1.0 were generated."""

import gzip
import json
from collections import defaultdict
from pathlib import Path

from tests.wells.api.description import description

FIRST = json.loads(gzip.decompress((Path(__file__).parents[2] / "data" / "release-1.openapi.json.gz").read_bytes()))
# Version 1.0 described these keys and never sent them.
NEVER_SENT = {
    "tokens_create.days",
    *(f"wells_file_retrieve.{key}" for key in ("id", "modelled", "revision", "version")),
}
# Only for those who have set one in their policy.
ASKED_FOR = {"time_limit"}


def reply_keys(document):
    """Every key of every reply, by its place, with its values where those are a closed list."""
    found = defaultdict(set)

    def walk(schema, place):
        if "$ref" in schema:
            schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
        found[place].update(schema.get("enum", ()))
        for branch in (*schema.get("allOf", ()), *schema.get("anyOf", ()), *schema.get("oneOf", ())):
            walk(branch, place)
        if "items" in schema:
            walk(schema["items"], place)
        for key, value in schema.get("properties", {}).items():
            walk(value, f"{place}.{key}")

    for operation in (one for path in document["paths"].values() for one in path.values()):
        for status, response in operation["responses"].items():
            if status.startswith("2") and (content := response.get("content", {}).get("application/json")):
                walk(content["schema"], operation["operationId"])
    return found


def test_no_key_is_lost_and_no_closed_list_grows_unasked(db):
    old, new = reply_keys(FIRST), reply_keys(description())
    assert old.keys() - new.keys() == NEVER_SENT
    grown = {place: new[place] - values - ASKED_FOR for place, values in old.items() if values}
    assert {place: values for place, values in grown.items() if values} == {}

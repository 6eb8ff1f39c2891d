"""A reply as it is after being saved and read again."""

import json

import simplexd
from simplexd.formats.json.reply import result_document, to_json


def saved_reply(problem, **options):
    return json.loads(to_json(result_document(simplexd.solve(problem, **options))))

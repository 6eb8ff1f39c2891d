"""Replies that can be compared byte for byte."""

import simplexd
from simplexd.formats.json.reply import result_document, to_json


def reply_without_times(problem, **options):
    result = simplexd.solve(problem, **options)
    result.stats.solve_seconds, result.stats.stage_seconds = 0, {}
    return to_json(result_document(result))

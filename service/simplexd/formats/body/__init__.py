"""Receiving a request body: decompressing it, decoding it to UTF-8, and checking its size limits.

The size is checked by counters called gauges. A gauge counts a model's rows, columns and nonzeros
from the raw bytes, with no parsing and little memory, so a body can be checked chunk by chunk as it
arrives. A gauge does not judge whether the text is well formed. Where the text is ambiguous the
gauge undercounts, and the parser of the format makes the exact check later.
"""

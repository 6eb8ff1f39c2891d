"""Receiving a request body: decompressing it, decoding it to UTF-8, and checking its size limits.

The size is checked by gauges. A gauge counts a model's rows, columns and nonzeros from its bytes,
with no parsing and little memory, so a body can be measured in whatever pieces it arrives. It does
not judge whether the text is well formed. Where it cannot tell, it counts too little, and the
reader makes the exact check.
"""

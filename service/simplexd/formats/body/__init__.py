"""Receiving a body: unpacking it, decoding it to UTF-8, and measuring it against the limits.

A gauge counts a model's rows, columns and entries from its bytes, with no parsing and little
memory, so a body can be measured in whatever pieces it arrives. It does not judge whether the text
is well formed. Where it cannot tell, it counts too little, and the reader makes the exact check.
"""

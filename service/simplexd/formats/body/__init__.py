"""Counting a model's rows, columns and entries from its bytes, with no parsing and little memory.

A gauge takes one byte at a time, so a body can be measured in whatever pieces it arrives. It does
not judge whether the text is well formed. Where it cannot tell, it counts too little, and the
reader makes the exact check.
"""

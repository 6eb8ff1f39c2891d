"""Reading and writing MPS files."""

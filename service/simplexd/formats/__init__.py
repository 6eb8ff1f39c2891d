"""Reading and writing problems, requests and results."""

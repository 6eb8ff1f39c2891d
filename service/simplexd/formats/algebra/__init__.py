"""Models as people type them. docs/formats.md has the syntax."""

"""JSON: its parser, the published request models, and the writing of problems and replies."""

"""The choices of each option that has some."""

from simplexd.formats.json.options import option_schemas

CHOICES = {name: schema["enum"] for name, schema in option_schemas().items() if "enum" in schema}

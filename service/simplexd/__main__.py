"""`python -m simplexd` is the `simplexd` command."""

from simplexd.cli import main

raise SystemExit(main())

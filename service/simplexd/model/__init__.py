"""Plain data: problems, options, results and errors."""

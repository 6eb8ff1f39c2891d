"""Google's MathOpt REST call, for linear programs: protocol buffers as JSON."""

"""What every method shares: the program, its solution, scaling, warm starts and the monitor."""

"""What every method shares: the program, its solution, scaling, the monitor and tolerances."""

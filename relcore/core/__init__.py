"""What every subject shares: checks on arguments, notes, results, and standard normal space."""

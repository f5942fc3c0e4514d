"""From an index to a decision: the calibration of a code's factor."""

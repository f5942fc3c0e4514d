"""FOSM, FORM and SORM, and the searches for design points. Start at textbook.py."""

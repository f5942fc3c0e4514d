"""Series, parallel and general systems, their bounds and their risk. Start at textbook.py."""

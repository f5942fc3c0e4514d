"""Calling a user's g: matching its arguments, checking its margins, and counting its cost."""

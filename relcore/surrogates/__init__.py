"""Response surfaces, kriging and active learning. Start at textbook.py."""

"""The parts of tools/pdf.py, which prints the site as one book."""

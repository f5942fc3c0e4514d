"""The problems with their key, one file to a page. See book/reference/problems.md."""

"""The unsolved problems. book/reference/problems.md says how to write one."""

"""A Model from a table of variables, as people save it."""

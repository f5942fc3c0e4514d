"""A chapter's deck of slides, from its source in book/slides and the outputs of its run."""

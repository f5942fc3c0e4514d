"""What a lecturer has and the site does not."""

"""A proof that is kept between solves, and done again only where something has changed."""

"""A proof that is kept from one solve to the next, and done again only where something has changed."""

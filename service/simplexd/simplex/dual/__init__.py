"""The dual simplex method, with its phase 1, pricing and ratio test."""

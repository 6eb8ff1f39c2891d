"""What the readers and writers of MPS and LP files share."""

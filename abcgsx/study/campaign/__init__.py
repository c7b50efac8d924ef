"""Many seeded runs, kept in a folder that can be resumed."""

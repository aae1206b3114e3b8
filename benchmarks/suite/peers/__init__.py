"""Other programs as contenders. Each is imported in its own trial, and skipped if missing."""

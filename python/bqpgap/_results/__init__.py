"""Results in the caller's terms, their reports, and progress on the way."""

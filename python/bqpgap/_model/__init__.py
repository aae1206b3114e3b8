"""Problems in the caller's terms, and their conversion to the core's."""

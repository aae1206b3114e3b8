"""What version 0.1.0 (commit d1cb5d2) offered and stored. The stored files are never made again."""

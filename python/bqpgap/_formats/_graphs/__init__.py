"""Formats of graphs, which are read as Max-Cut."""

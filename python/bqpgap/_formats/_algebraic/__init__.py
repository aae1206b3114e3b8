"""Formats that write a model in named variables: LP, MPS and OPB."""

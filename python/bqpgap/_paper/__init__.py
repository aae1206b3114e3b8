"""The paper's bound, its certificates and its geometry."""

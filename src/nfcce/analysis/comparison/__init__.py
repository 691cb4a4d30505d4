"""Compare the methods, and each layer alone with the fused layers."""

"""How searches are compiled, and what they share. Kernels see arrays, and never allocate."""

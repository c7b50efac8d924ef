"""The compiled searches. Kernels see arrays and a random generator, and never allocate."""

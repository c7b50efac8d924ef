"""Our runs against what the paper reported."""

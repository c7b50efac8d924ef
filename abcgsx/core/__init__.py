"""What every part needs: instances, settings, results, and a search under way."""

"""The files that the study itself needs: TSPLIB's, and whatever it writes."""

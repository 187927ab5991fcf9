"""What every layer uses: errors, array types, text, safe writes and source digests."""

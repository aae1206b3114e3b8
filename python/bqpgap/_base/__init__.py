"""What every layer uses: argument checks, errors, and the limits of a call."""

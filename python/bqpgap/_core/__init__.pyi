"""The compiled core. Private: it knows only the minimisation over {-1, 1}^n."""

"""Hands Python objects to the engine as binary files, and cuts results from them."""

"""Serving other devices: this tablet's addresses, its certificates, and who may join."""

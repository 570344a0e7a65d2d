"""Holds vtft-linux's stand-in for RPi.GPIO."""

"""Differential testing: generates programs, runs them on CPython and lpy, and shrinks what differs."""

"""Responders in litters."""

"""Pairs, or subjects who are measured twice."""

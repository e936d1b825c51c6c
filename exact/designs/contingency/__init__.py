"""An r×c table of counts."""

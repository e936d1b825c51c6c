"""What a method is: its inputs, its result and what it declares."""

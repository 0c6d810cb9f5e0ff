"""What a method is made of: declared inputs, registered steps, and the sheet that runs them."""

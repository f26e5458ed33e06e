"""The account of every row and tonne, carried on to the model's input."""

"""What every method's figures and tables are made with."""

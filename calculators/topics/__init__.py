"""One module for each calculator, which it names CALCULATOR. `working` holds the steps that several share."""

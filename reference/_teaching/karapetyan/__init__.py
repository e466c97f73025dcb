"""The lessons of the algorithms in Karapetyan and Gutin 2011."""

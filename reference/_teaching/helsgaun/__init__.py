"""The lessons of the algorithms in Helsgaun 2000."""

"""Our own methods, behind `auto`. They follow no paper line by line."""

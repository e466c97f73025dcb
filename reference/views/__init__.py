"""Text tables, the progress line, SVG, the HTML viewer and source listings."""

"""Equipment and block diagrams as SVG."""

"""A trace's drawings and charts as SVG."""

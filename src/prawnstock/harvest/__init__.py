"""Reference points, harvest strategies and the advice."""

"""An open dataset: a module for each group of its methods, with their results."""

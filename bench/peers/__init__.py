"""General solvers on direct models. They read the tables themselves, and share no code with yardplan."""

"""Problems: defined once, drawn from a seed, and marked the same in exercises and quizzes."""

"""Making quizzes, sitting them in a notebook, and grading a class from its notebooks."""

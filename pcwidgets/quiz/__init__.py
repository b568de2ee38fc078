"""Setting and sitting quizzes, grading them and homework, and the platforms in between."""

"""What is written once a class has been marked, for a quiz and for homework alike."""

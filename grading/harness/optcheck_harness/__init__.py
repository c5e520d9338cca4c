"""The side of the grader that lives in a student's process. Nothing here is trusted."""

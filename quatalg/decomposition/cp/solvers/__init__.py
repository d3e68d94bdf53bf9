"""One descent from one start: ALS in its quaternion and complex forms, and Levenberg–Marquardt."""

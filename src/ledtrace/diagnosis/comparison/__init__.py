"""What two captures of a board differ in: how each was driven, and what it answered.

The picture is no difference, and nor is anything about the capture itself: where it starts, how
long it is, its sample rate, and which channels it has. `compare` is the way in.
"""

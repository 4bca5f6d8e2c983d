"""Planning and writing a run's files, without destroying a user's."""

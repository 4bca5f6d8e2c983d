"""One PDF from several, or from chosen pages of one."""

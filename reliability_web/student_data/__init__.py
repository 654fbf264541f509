"""All that the site holds about one student, in every app: found, exported and erased."""

"""A whole site as one file, for any database and any later release. docs/data.md describes the format."""

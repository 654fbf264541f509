"""Solutions, students’ work, variant sheets, answer books and mark sheets, as documents for paper."""

"""What the rush, growth and fault drills share."""

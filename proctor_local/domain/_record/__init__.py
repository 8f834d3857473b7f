"""What was worked, which no change to the plan disturbs."""

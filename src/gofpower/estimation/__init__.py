"""From simulated values and counts to critical values, power, p-values and their errors."""

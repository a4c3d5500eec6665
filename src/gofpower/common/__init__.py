"""What every folder needs: errors, the wording of messages, checks of plain arguments, and safe writing."""

"""Study files, and the published designs that ship as such files."""
